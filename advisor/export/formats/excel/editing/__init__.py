"""Changing a few cells of a user's workbook. Its XML is edited in place, so that all else stays as it was."""
