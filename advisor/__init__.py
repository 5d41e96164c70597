"""Choose piercing punches that will not break, buckle or crack."""
