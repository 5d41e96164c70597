"""A whole die: its set of punches, its loads and what is too close to what."""
