"""Which speech engines there are. Nothing here imports one, so text commands may ask too."""
