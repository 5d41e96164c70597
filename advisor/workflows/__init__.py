"""Intake, selection and export joined up, once, for the commands, the page and the library."""
