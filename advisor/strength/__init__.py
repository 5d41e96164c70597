"""The punch formulas: pure functions on arrays, in mm, N and MPa."""
