"""Bundles: all that is needed to compute a chain of runs again, and the figures that they gave.

A bundle is a zip of `bundle.json`, the original files, and one file of JSON lines for each
run, a line for each group. Whoever opens one treats it as untrusted.
"""
