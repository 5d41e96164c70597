"""Each kind of spreadsheet file, read into a grid of cells."""
