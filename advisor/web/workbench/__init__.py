"""The tabs that hold work: the die, the list and the settings."""
