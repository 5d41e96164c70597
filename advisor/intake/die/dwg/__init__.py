"""A DWG drawing as the document that its DXF twin would give."""
