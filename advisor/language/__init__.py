"""Everything a user reads, in their language and units."""
