"""Console feeds and the readout queue."""
