"""Checking the numbers that a buyer names, and making the order."""
