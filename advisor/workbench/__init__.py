"""The work that the page holds between requests: a die, a list and the shop's settings."""
