"""Workbooks, written row by row with XlsxWriter."""
