"""The `punch` command: read the flags, call a workflow, show the result."""
