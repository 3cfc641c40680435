"""Speech recognition: the engines, their calibration, and the search for callsigns in sound."""
