"""The yardstick for polling: a bare FastAPI route that reads one row."""

import os

from fastapi import FastAPI
from sqlalchemy import create_engine, text

url = os.environ["HIGHBAY_DATABASE_URL"].replace("postgresql:", "postgresql+psycopg:")
engine = create_engine(url, pool_size=16, isolation_level="AUTOCOMMIT")
app = FastAPI()


@app.get("/v1/jobs/{job_id}")
def get_job(job_id: str) -> dict[str, str]:
    with engine.connect() as connection:
        query = text("SELECT id, status FROM jobs WHERE id = :id")
        return dict(connection.execute(query, {"id": job_id}).mappings().one())
