"""Choosing the loads that fill an order: travel against the age of the stock."""
