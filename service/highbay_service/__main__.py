"""`python -m highbay_service` is the `highbay` command."""

from highbay_service.cli import main

main()
