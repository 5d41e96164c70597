"""Jobs, punches, answers, tip shapes and units. No input or output."""
