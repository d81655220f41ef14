import time

import pytest

from highbay.search.budget import Budget


def test_a_budget_with_time_left_interrupts_nothing():
    budget = Budget(3600)
    assert not budget.exhausted()
    assert budget.interruption is None


def test_time_before_the_start_of_the_solver_counts():
    budget = Budget(1000, started=time.monotonic() - 250)
    assert budget.fraction_used == pytest.approx(0.25, abs=0.05)
    assert budget.remaining_s == pytest.approx(750, abs=50)


def test_running_out_is_recorded_only_when_a_solver_is_told():
    budget = Budget(1, started=time.monotonic() - 2)
    assert (budget.remaining_s, budget.fraction_used, budget.interruption) == (0, 1, None)
    assert budget.exhausted()
    assert budget.interruption == "time_limit"


def test_a_cancel_outranks_the_clock():
    budget = Budget(0, cancelled=lambda: True)
    assert budget.exhausted()
    budget.ran_out()
    assert budget.interruption == "cancelled"


def test_a_share_is_of_the_time_that_is_left():
    budget = Budget(3000, started=time.monotonic() - 1000)
    assert budget.share(0.5).remaining_s == pytest.approx(1000, abs=50)


def test_a_share_that_runs_out_marks_the_whole_run_but_does_not_end_it():
    budget = Budget(3600)
    assert budget.share(0.5).share(0).exhausted()
    assert not budget.exhausted()
    assert budget.interruption == "time_limit"


def test_a_share_sees_the_cancel():
    budget = Budget(3600, cancelled=lambda: True)
    assert budget.share(0.5).exhausted()
    assert budget.interruption == "cancelled"
