"""What people see in a browser: the console, the API reference and the report."""
