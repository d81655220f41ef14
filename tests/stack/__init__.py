"""Real servers and processes for tests and benchmarks. Each is started here, and is ours alone."""
