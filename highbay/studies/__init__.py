"""Many jobs from one request: how they are made, and how their answers are set side by side."""
