"""Drills and scenarios: their files, and the one engine that runs them."""
