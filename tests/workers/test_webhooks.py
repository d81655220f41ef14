import pytest
from sqlalchemy import update
from standardwebhooks import Webhook

from highbay.jobs import deliveries, tables
from highbay.jobs.clock import now
from highbay_workers import webhooks
from highbay_workers.webhooks import Courier
from tests.stack.processes import eventually
from tests.stack.receiver import SECRET, Receiver
from tests.stack.requests import brief


@pytest.fixture
def receiver():
    with Receiver() as listening:
        yield listening


@pytest.fixture
def api(start_api, receiver):
    return start_api(webhook_allowed_hosts=receiver.host, webhook_secret=SECRET)


def try_now(api, job_id, settings=None):
    """Makes the job's next try without waiting out the back-off. Gives the webhook's state."""
    database, pending = api.service.database, tables.deliveries.c.status == "pending"
    with database.write() as connection:
        connection.execute(update(tables.deliveries).where(pending).values(due_at=now(-1)))
    if delivery := deliveries.take_due(database, hold_s=60):
        Courier(database, settings or api.service.settings).deliver(delivery)
    return api.get(f"/v1/jobs/{job_id}").json()["webhook"]


def cancelled_job(api, url):
    job_id = api.submit(brief(webhook_url=url))
    api.post(f"/v1/jobs/{job_id}/cancel")
    return job_id


def test_an_ended_job_is_posted_signed_and_retried_under_one_id(api, receiver):
    receiver.statuses = [500]
    job_id = api.submit(brief(webhook_url=f"{receiver.url}/hook"))
    assert try_now(api, job_id) == {"status": "pending", "attempts": 0, "last_error": None}
    api.run(job_id)

    first = try_now(api, job_id)
    assert (first["status"], first["last_error"]) == ("pending", "The receiver answered 500.")
    assert try_now(api, job_id) == {"status": "delivered", "attempts": 2, "last_error": None}
    try_now(api, job_id)

    messages = [Webhook(SECRET).verify(*call) for call in receiver.calls["/hook"]]
    assert [(m["type"], m["data"]["id"]) for m in messages] == [("job.succeeded", job_id)] * 2
    assert len({headers["webhook-id"] for _, headers in receiver.calls["/hook"]}) == 1


def test_a_failed_try_waits_and_the_last_gives_up(api, receiver, monkeypatch):
    monkeypatch.setattr(deliveries, "BACK_OFF_S", (3600,))
    receiver.statuses = [307, 307]
    job_id = cancelled_job(api, f"{receiver.url}/hook")
    assert "Redirects are not followed" in try_now(api, job_id)["last_error"]
    assert deliveries.take_due(api.service.database, hold_s=60) is None
    assert try_now(api, job_id)["status"] == "failed"
    assert list(receiver.calls) == ["/hook"]


def test_a_host_that_has_left_the_list_is_not_called(api, receiver):
    job_id = cancelled_job(api, f"{receiver.url}/hook")
    stricter = api.service.settings.model_copy(update={"webhook_allowed_hosts": ()})
    assert "ALLOWED_HOSTS" in try_now(api, job_id, stricter)["last_error"]
    assert not receiver.calls


def test_a_silent_receiver_is_given_up_on(api, receiver, monkeypatch):
    monkeypatch.setattr(webhooks, "TIMEOUT_S", 0.2)
    state = try_now(api, cancelled_job(api, f"{receiver.url}/hang"))
    assert "did not answer" in state["last_error"]


def test_a_silent_receiver_does_not_hold_up_another(start_api, receiver):
    with Receiver() as silent:
        api = start_api(
            webhook_allowed_hosts=f"{receiver.host},{silent.host}", webhook_secret=SECRET
        )
        for _ in range(35):
            cancelled_job(api, f"{silent.url}/hang")
        cancelled_job(api, f"{receiver.url}/hook")
        Courier(api.service.database, api.service.settings).send_due()
        eventually(lambda: receiver.calls["/hook"] and len(silent.calls["/hang"]) == 8)


@pytest.mark.parametrize(
    ("url", "allowed"),
    [
        ("https://WMS.test:8443/hook?x=1", True),
        ("http://erp.test:9000/", True),
        ("http://erp.test/", False),
        ("http://wms.test.other.test/", False),
        ("http://wms.test@other.test/", False),
        ("http://other.test/#@wms.test", False),
        ("ftp://wms.test/", False),
        ("wms.test", False),
        ("http://wms.test:99999/", False),
        ("http://[broken/", False),
    ],
)
def test_only_listed_hosts_are_allowed(url, allowed):
    assert (deliveries.refusal(url, {"wms.test", "erp.test:9000"}) is None) == allowed
