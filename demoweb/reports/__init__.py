"""Reports of one run or several, made by the workers."""
