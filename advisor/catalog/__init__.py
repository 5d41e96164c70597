"""What can be ordered, and how each maker numbers it."""
