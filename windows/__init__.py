"""Building speakcall for Windows, on Linux. None of this is part of the wheel."""
