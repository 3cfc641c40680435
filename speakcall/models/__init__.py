"""The catalogue of speech models and voices, and the folder in which they are installed."""
