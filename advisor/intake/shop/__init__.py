"""A shop's own files: catalogs, stock, curves and cost factors."""
