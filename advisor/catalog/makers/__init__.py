"""The makers."""
