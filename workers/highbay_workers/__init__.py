"""The Celery worker: its pool runs jobs, and its main process sweeps and delivers webhooks."""
