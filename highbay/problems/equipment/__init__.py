"""Which machines to buy for a warehouse, and how many."""
