"""The local page and its JSON routes. Thin, like the commands: read, call a workflow, show."""
