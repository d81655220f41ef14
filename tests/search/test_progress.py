import time

import pytest

from highbay.search.budget import Budget
from highbay.search.progress import Progress, Run


def test_evaluations_add_up_and_what_is_left_out_stays():
    steps = []
    run = Run(0, Budget(1e9), Progress(on_step=steps.append))
    run.report("first", 0.5, iteration=3, evaluated=10, best=7, bound=0)
    run.report("second", 0.2, evaluated=5)
    last = steps[-1]
    assert len(steps) == 2
    assert (last.phase, last.fraction, last.iteration) == ("second", 0.5, 3)
    assert (last.evaluations, last.best, last.bound) == (15, 7, 0)


def test_the_fraction_keeps_up_with_the_clock_and_stops_at_one():
    run = Run(0, Budget(1000, started=time.monotonic() - 600))
    run.report("slow", 0.1)
    assert run.progress.step.fraction == pytest.approx(0.6, abs=0.05)
    run.report("eager", 3.0)
    assert run.progress.step.fraction == 1


def test_a_phase_fills_its_share_of_what_is_left():
    run = Run(0, Budget(1e9))
    run.report("before", 0.2)
    run.share(0.5).report("phase", 1.0)
    assert run.progress.step.fraction == pytest.approx(0.6)


def test_an_offer_is_not_worked_out_until_it_is_read():
    calls = []
    run = Run(0, Budget(1e9))
    run.share(0.5).offer(lambda: calls.append("built") or "plan")
    assert not calls
    assert run.progress.incumbent() == "plan"
