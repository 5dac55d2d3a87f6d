"""Codes that are read off a wall and typed on a telephone."""

import secrets

LETTERS = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"
"""Without 0, O, 1, I and L, which are taken for one another."""
JOIN_LENGTH = 8
RETURN_LENGTH = 12


def new_code(length: int) -> str:
    return "".join(secrets.choice(LETTERS) for _ in range(length))


def spaced(code: str) -> str:
    return "-".join(code[start : start + 4] for start in range(0, len(code), 4))


def as_issued(typed: str) -> str:
    return "".join(letter for letter in typed.upper() if letter.isalnum())
