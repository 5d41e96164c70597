"""The bundled tables, material look-up and part numbers."""
