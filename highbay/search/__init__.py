"""Search methods, and the budget and progress that they run under. Knows no warehouse."""
