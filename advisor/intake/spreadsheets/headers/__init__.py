"""Finding a table's header, and what each column means."""
