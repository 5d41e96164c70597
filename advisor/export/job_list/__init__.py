"""What is shown for a list of jobs or an order."""
