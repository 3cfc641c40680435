"""Recognition engines, their models, the matcher and the benchmark."""
