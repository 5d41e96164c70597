"""Typed values, spreadsheets and drawings, read into the model."""
