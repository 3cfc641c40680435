"""From the sheets of a fleet list to its units."""
