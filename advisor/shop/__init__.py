"""Everything that a shop may replace with its own."""
