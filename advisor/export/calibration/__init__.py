"""What is shown and written for a calibration."""
