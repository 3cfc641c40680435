"""German as it is written and spoken on the radio. It knows nothing of callsigns."""
