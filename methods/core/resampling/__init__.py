"""Confidence limits from replicates: the input counts drawn again, and the method run on each."""
