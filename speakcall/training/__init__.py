"""Radio procedure, grading, drills and the progress store."""
