"""A whole die as a summary, a table of holes, a plan drawing and JSON."""
