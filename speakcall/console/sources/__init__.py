"""Where the console's lines come from."""
