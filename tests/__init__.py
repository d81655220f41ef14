import os

# As in the workers. It must be set before NumPy loads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# No test may reach an installation that the shell is set up for.
for name in [name for name in os.environ if name.startswith("HIGHBAY_")]:
    del os.environ[name]
