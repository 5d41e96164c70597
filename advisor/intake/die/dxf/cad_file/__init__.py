"""From a DXF's bytes to its lines: the only modules here that know how CAD stores a drawing."""
