"""Bundles of whole chains of runs, downloaded and imported."""
