import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from highbay.jobs.errors import NoResultError, NotFoundError
from highbay.jobs.leases import claim
from highbay.jobs.queries import get_events, get_job, get_result
from highbay.jobs.records import JobError, Progress
from highbay.jobs.sweep import recover_leases
from highbay.jobs.transitions import cancel, erase

EXPIRED = -1


def statuses(database, job_id):
    events, _ = get_events(database, "acme", job_id, 0)
    return [json.loads(event.body)["status"] for event in events if event.kind == "status"]


def test_one_of_many_workers_gets_the_job(database, new_job):
    job_id = new_job()
    with ThreadPoolExecutor(8) as pool:
        leases = list(pool.map(lambda _: claim(database, job_id, 30), range(8)))
    assert sum(lease is not None for lease in leases) == 1
    assert get_job(database, "acme", job_id).attempt == 1


def test_a_worker_that_lost_its_lease_changes_nothing(database, new_job, result, best):
    job_id = new_job()
    frozen = claim(database, job_id, EXPIRED)
    recover_leases(database)
    successor = claim(database, job_id, 30)
    before = get_job(database, "acme", job_id)

    assert frozen.standing() == "lost"
    assert not frozen.renew([Progress(fraction=0.5)], best)
    assert not frozen.finish(result)
    assert not frozen.fail(JobError(code="solver_error", detail="no"))
    assert not frozen.hand_over(best)
    assert not frozen.cut_short()

    assert get_job(database, "acme", job_id) == before
    with pytest.raises(NoResultError):
        get_result(database, "acme", job_id)
    assert successor.finish(result)
    assert statuses(database, job_id) == ["queued", "running", "queued", "running", "succeeded"]


def test_an_ended_job_never_changes(database, new_job, result, best):
    job_id = new_job()
    lease = claim(database, job_id, EXPIRED)
    lease.finish(result)
    ended = get_job(database, "acme", job_id), get_result(database, "acme", job_id)

    assert not lease.renew(best=best)
    assert claim(database, job_id, 30) is None
    recover_leases(database)
    cancel(database, "acme", job_id)

    assert (get_job(database, "acme", job_id), get_result(database, "acme", job_id)) == ended


def test_a_live_lease_is_left_alone(database, new_job):
    lease = claim(database, new_job(), 30)
    recover_leases(database)
    assert lease.standing() == "held"


def test_three_lost_leases_fail_the_job_and_keep_its_best(database, new_job, best):
    job_id = new_job()
    for _ in range(3):
        claim(database, job_id, EXPIRED).renew(best=best)
        with ThreadPoolExecutor(3) as pool:
            list(pool.map(recover_leases, [database] * 3))
    job = get_job(database, "acme", job_id)
    assert (job.status, job.attempt, job.error.code) == ("failed", 3, "worker_lost")
    assert json.loads(get_result(database, "acme", job_id))["final"] is False


def test_handovers_are_not_lost_leases(database, new_job):
    job_id = new_job()
    for _ in range(5):
        assert claim(database, job_id, 30).hand_over()
    claim(database, job_id, EXPIRED)
    recover_leases(database)
    assert get_job(database, "acme", job_id).status == "queued"


def test_cancelling_a_queued_job_ends_it_at_once(database, new_job):
    job_id = new_job()
    assert cancel(database, "acme", job_id).status == "cancelled"
    assert claim(database, job_id, 30) is None


@pytest.mark.parametrize("ending", ["sweep", "hand_over", "cut_short"])
def test_a_cancelled_job_keeps_its_best_however_its_worker_goes(database, new_job, best, ending):
    job_id = new_job()
    lease = claim(database, job_id, EXPIRED)
    lease.renew(best=best)
    assert cancel(database, "acme", job_id).status == "running"
    assert lease.standing() == "cancelled"

    recover_leases(database) if ending == "sweep" else getattr(lease, ending)()

    stored = json.loads(get_result(database, "acme", job_id))
    assert (stored["final"], stored["stop_reason"]) == (True, "cancelled")
    assert len(stored["solutions"]) == len(best.solutions)
    assert statuses(database, job_id) == ["queued", "running", "cancelled"]


def test_a_solver_that_never_returns_ends_with_what_it_has(database, new_job, best):
    empty, with_best = claim(database, new_job(), 30), claim(database, new_job(), 30)
    with_best.renew(best=best)
    empty.cut_short()
    with_best.cut_short()
    assert get_job(database, "acme", empty.job_id).error.code == "time_limit_exceeded"
    assert json.loads(get_result(database, "acme", with_best.job_id))["stop_reason"] == "time_limit"


def test_erasing_takes_the_lease_away(database, new_job, result):
    lease = claim(database, new_job(labels={"wave": "1"}), 30)
    erase(database, "acme", lease.job_id)
    assert lease.standing() == "lost"
    assert not lease.finish(result)
    with pytest.raises(NotFoundError):
        get_job(database, "acme", lease.job_id)


def test_a_long_history_is_thinned_and_keeps_its_ends(database, new_job):
    lease = claim(database, new_job(), 30)
    lease.renew([Progress(iteration=index) for index in range(2500)])
    events, ended = get_events(database, "acme", lease.job_id, 0)
    iterations = [json.loads(e.body)["iteration"] for e in events if e.kind == "progress"]
    assert (len(iterations), iterations[0], iterations[-1], ended) == (1000, 0, 2499, False)


@pytest.mark.parametrize("stop_reason", ["cancelled", "time_limit", "completed"])
@pytest.mark.parametrize("later_score", [0.5, 2.0, None])
def test_a_later_attempt_that_is_cut_short_keeps_the_better_answer(
    database, new_job, best, stop_reason, later_score
):
    def scoring(score):
        solutions = [best.best.model_copy(update={"score": score})] if score else []
        return best.model_copy(update={"solutions": solutions, "recommended": score and 0})

    job_id = new_job()
    claim(database, job_id, 30).hand_over(scoring(1.0))
    second = claim(database, job_id, 30)
    second.renew(best=scoring(3.0))
    assert second.finish(
        scoring(later_score).model_copy(update={"final": True, "stop_reason": stop_reason})
    )

    stored = json.loads(get_result(database, "acme", job_id))
    kept = later_score if stop_reason == "completed" or later_score == 0.5 else 1.0
    assert [solution["score"] for solution in stored["solutions"]] == [kept] * bool(kept)
    assert (stored["final"], stored["stop_reason"]) == (True, stop_reason)
