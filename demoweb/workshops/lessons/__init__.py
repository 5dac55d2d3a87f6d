"""Lessons: plain TOML files, and the figures that they show and ask for."""
