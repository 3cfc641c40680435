"""Fleet lists and the place register."""
