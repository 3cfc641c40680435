"""Measuring how well and how fast recordings are heard and graded."""
