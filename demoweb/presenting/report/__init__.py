"""Reports: one neutral document from the evidence of runs, and a renderer for each format."""
