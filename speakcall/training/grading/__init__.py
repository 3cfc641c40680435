"""Grading one transmission, typed or spoken, against a model answer."""
