"""Speed, memory and quality, measured. `make bench` runs them and rewrites docs/benchmarks.md."""
