"""Reading an order list, or a whole parts list, as buyers keep them."""
