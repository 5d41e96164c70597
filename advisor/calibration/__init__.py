"""A shop's own fatigue curves, from its breakage log: evidence → likelihood → fitting."""
