"""The search for the punch, and what is said with the answer."""
