"""A part's holes, from its drawing or its hole table."""
