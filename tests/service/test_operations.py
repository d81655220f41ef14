import threading

from prometheus_client.parser import text_string_to_metric_families
from sqlalchemy import event

from highbay.jobs.presence import announce
from highbay_service import context
from tests.stack.in_process import running_api
from tests.stack.processes import eventually, free_port
from tests.stack.requests import brief


def metrics(api):
    families = text_string_to_metric_families(api.get("/metrics").text)
    return {(s.name, *s.labels.values()): s.value for f in families for s in f.samples}


def test_metrics_give_queue_depth_and_age_run_times_and_outcomes(api):
    problem = brief()["problem"]
    api.delete(f"/v1/jobs/{api.solved(brief())}")
    api.submit(brief())
    api.solved(brief())
    found = metrics(api)
    assert (found["highbay_queue_depth", "long"], found["highbay_queue_depth", "quick"]) == (1, 0)
    assert found["highbay_queue_oldest_age_seconds", "long"] > 0
    assert found["highbay_jobs_ended_total", "feasible", problem, "succeeded"] == 2
    assert found["highbay_job_run_seconds_bucket", "+Inf", problem] == 2
    assert found["highbay_job_run_seconds_sum", problem] > 0


def test_it_is_ready_once_each_queue_has_a_worker(api):
    announce(api.service.database, "first", "quick", for_s=60)
    partly = api.get("/readyz")
    assert (partly.status_code, partly.json()["down"]) == (503, ["workers"])
    assert partly.json()["workers_by_queue"] == {"quick": 1, "long": 0}
    announce(api.service.database, "second", "long", for_s=60)
    assert api.get("/readyz").status_code == 200


def test_a_database_that_does_not_answer_gets_a_503(start_api, monkeypatch):
    api, thawed = start_api(), threading.Event()
    monkeypatch.setattr(context, "_PATIENCE_S", 0.05)
    event.listen(api.service.database.engine, "before_execute", lambda *_: thawed.wait())
    try:
        assert api.get("/v1/jobs").json()["code"] == "database_unavailable"
    finally:
        thawed.set()
    eventually(lambda: api.get("/v1/jobs").is_success)


def test_with_the_stores_down_it_is_alive_and_says_what_is_not():
    nowhere = f"127.0.0.1:{free_port()}"
    database_url, redis_url = f"postgresql://me@{nowhere}/db", f"redis://{nowhere}"
    with running_api(database_url=database_url, redis_url=redis_url) as api:
        assert api.get("/healthz").status_code == 200
        assert api.get("/readyz").json()["down"] == ["database", "broker"]
        assert metrics(api) == {("highbay_database_up",): 0}
        refused = api.post("/v1/jobs", json=brief())
        assert (refused.status_code, refused.headers["retry-after"]) == (503, "2")
        assert "127.0.0.1" not in refused.text
