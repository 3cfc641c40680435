"""The command line. It calls the other packages and holds no rules."""
