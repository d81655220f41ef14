"""The job store. The database is the only truth; Redis carries ids and may lose them."""
