"""What is shown for one job."""
