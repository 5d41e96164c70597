"""A forecast as a summary, a record and a workbook."""
