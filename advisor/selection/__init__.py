"""The search, and everything that is decided with it."""
