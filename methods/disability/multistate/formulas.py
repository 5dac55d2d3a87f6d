"""The Markov life table. Matrices are (populations, ages, origins, destinations)."""

from typing import NamedTuple

import numpy as np

from methods.core.arrays import Bools, Floats
from methods.disability.multistate.matrices import exponential, identity_like, inverse


class Passage(NamedTuple):
    """What becomes of a person who enters an age group in each living state."""

    G: Floats
    """The probability of being in each state at its end; 0 in the open group."""
    M: Floats
    """The years lived in each state within it."""


def net_flows(moves: Floats, deaths: Floats) -> Floats:
    """The moves between states, with minus all exits on the diagonal: Q, or P − I."""
    exits = moves.sum(axis=-1) + deaths
    flows: Floats = moves - identity_like(moves) * exits[..., None]
    return flows


def reaches_death(moves: Floats, deaths: Floats) -> Bools:
    """Whether some chain of moves leads from each state to death."""
    mortal: Bools = deaths > 0
    for _ in range(moves.shape[-1] - 1):
        mortal = mortal | ((moves > 0) & mortal[..., None, :]).any(axis=-1)
    return mortal


def exponential_passage(Q: Floats, widths: Floats) -> Passage:
    """With constant rates Q, per person-year, in groups of width n.

        G = exp(nQ),   M = ∫₀ⁿ exp(tQ) dt;   in the open group, M = (−Q)⁻¹

    G and M are the upper blocks of exp(n·[[Q, I], [0, 0]]), so Q may be singular.
    """
    closed = np.isfinite(widths)
    n = np.where(closed, widths, 0)[:, None, None]
    G, M = _upper_blocks(exponential(n * _bordered(Q, corner=0)))
    G[:, ~closed], M[:, ~closed] = 0, inverse(-Q[:, ~closed])
    return Passage(G, M)


def linear_passage(P: Floats, widths: Floats, h: Floats) -> Passage:
    """With k = n/h steps of h years, each with probabilities P and its moves at its middle.

        G = Pᵏ,   M = h·Σ (Pʲ + Pʲ⁺¹)/2, j < k;   in the open group, M = h·[(I − P)⁻¹ − I/2]

    Pᵏ and Σ Pʲ are the upper blocks of [[P, I], [0, I]]ᵏ.
    """
    identity, steps = identity_like(P), np.round(widths / h)
    G, visits = np.zeros_like(P), np.empty_like(P)
    for k in np.unique(steps):
        rows = steps == k
        if np.isinf(k):
            visits[:, rows] = inverse((identity - P)[:, rows])
        elif k == 1:
            G[:, rows], visits[:, rows] = P[:, rows], identity[:, rows]
        else:
            power = np.linalg.matrix_power(_bordered(P[:, rows], corner=1), int(k))
            G[:, rows], visits[:, rows] = _upper_blocks(power)
    return Passage(G, h[:, None, None] * visits @ (identity + P) / 2)


def status_expectancies(passage: Passage) -> Floats:
    """E[i, j], the years to be lived in j by someone now in i: E = M + G·E₊."""
    E = passage.M.copy()
    for age in reversed(range(E.shape[1] - 1)):
        E[:, age] += passage.G[:, age] @ E[:, age + 1]
    return E


def survivors(passage: Passage, start: Floats) -> Floats:
    """The persons in each state at the start of every group, and at the end of the last."""
    lx = [start]
    for G in np.moveaxis(passage.G, 1, 0):
        lx.append(carried(lx[-1], G))
    return np.stack(lx, axis=1)


def carried(persons: Floats, matrices: Floats) -> Floats:
    """Each row vector of persons by state, times its matrix."""
    return np.asarray(np.einsum("...i,...ij->...j", persons, matrices))


def _bordered(matrices: Floats, corner: float) -> Floats:
    identity = identity_like(matrices)
    return np.block([[matrices, identity], [0 * identity, corner * identity]])


def _upper_blocks(matrices: Floats) -> tuple[Floats, Floats]:
    size = matrices.shape[-1] // 2
    return matrices[..., :size, :size], matrices[..., :size, size:]
