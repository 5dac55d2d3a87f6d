"""Approval of runs, and the bin."""
