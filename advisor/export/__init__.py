"""Answers written to the terminal, Excel and CSV."""
