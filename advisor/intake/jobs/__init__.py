"""Piercing jobs and part numbers, from cells, flags or form fields."""
