"""The HTTP routes. Each is thin: it reads its parameters, calls the library and answers."""
