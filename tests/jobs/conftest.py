from contextlib import closing

import pytest

import highbay
from highbay.jobs.dispatch import Dispatcher
from highbay.jobs.submissions import NewJob, submit
from tests.stack.requests import brief


@pytest.fixture
def new_job(database):
    """Stores a job and gives its id."""

    def store(tenant="acme", queue="long", once=None, most_queued=1000, **fields):
        new = NewJob("some-problem", queue, 60, "{}", **fields)
        return submit(database, tenant, new, most_queued, once)[0].id

    return store


@pytest.fixture(scope="session")
def result():
    return highbay.solve(brief())


@pytest.fixture(scope="session")
def best(result):
    return result.model_copy(update={"final": False, "stop_reason": None})


@pytest.fixture
def dispatcher(redis):
    with closing(Dispatcher(redis.url)) as publishing:
        yield publishing
