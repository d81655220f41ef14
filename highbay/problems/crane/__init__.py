"""Stacker cranes: a slot for each inbound pallet, and the cycles of each crane."""
