"""Checking that this computer can speak and hear, with the cure for what fails."""
