"""The web app. It calls the other packages and holds no rules."""
