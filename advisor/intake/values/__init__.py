"""Values as people type them. Flags, cells and form fields all come through here."""
