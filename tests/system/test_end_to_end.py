"""Postgres, Redis, `highbay api` and `highbay worker`, each a process of its own."""

import json

from tests.cases import load_case
from tests.stack.installation import Installation
from tests.stack.requests import endless, parse_events


def test_a_design_rises_to_a_front_and_a_long_run_is_cancelled(tmp_path, postgres_url, redis):
    with Installation(tmp_path, database_url=postgres_url, redis_url=redis.url) as highbay:
        assert highbay.run("migrate").returncode == 0
        api, worker = highbay.api(), highbay.worker()
        highbay.await_workers(quick=1, long=1)

        request = load_case("shuttle-carrier-published")["request"] | {"name": "Secret site"}
        job_id = highbay.submit(request, **{"X-Request-ID": "from-the-wms"})
        events = parse_events(highbay.http.get(f"/v1/jobs/{job_id}/events").text)
        fractions = [data["fraction"] for _, name, data in events if name == "progress"]
        assert fractions == sorted(fractions)
        assert fractions[0] < fractions[-1] == 1
        assert len(highbay.ended(job_id)["result"]["solutions"]) == 100

        long_run = highbay.submit(endless())
        highbay.running(long_run)
        highbay.http.post(f"/v1/jobs/{long_run}/cancel")
        cancelled = highbay.ended(long_run)
        assert (cancelled["status"], cancelled["result"]["outcome"]) == ("cancelled", "feasible")

        assert (api.stop(), worker.stop()) == (0, 0)
    lines = [json.loads(line) for line in (api.output + worker.output).splitlines()]
    of_job = {line["message"]: line for line in lines if line.get("job_id") == job_id}
    assert of_job["job accepted"]["request_id"] == "from-the-wms"
    assert of_job["job succeeded"]["outcome"] == "feasible"
    assert "Secret site" not in api.output + worker.output
