"""What users of warehouse systems have reported going wrong in picking by date."""

import pytest

from tests.problems.retrieval.orders import order_of, picks, solve

pytestmark = pytest.mark.parametrize("algorithm", ["auto", "ga"])
by_date = pytest.mark.parametrize("policy", ["fifo", "fefo"])


def picked(algorithm, stock, *lines, **more):
    parameters = {"generations": 10} if algorithm == "ga" else {}
    return picks(solve(order_of(stock, *lines, **more), algorithm, **parameters))


def load(quantity, received="2026-03-01", travel_time_s=10, **more):
    return {"quantity": quantity, "received_at": received, "travel_time_s": travel_time_s, **more}


@by_date
def test_successive_orders_keep_drawing_from_the_opened_load(algorithm, policy):
    stock, drawn = [load(40), load(40)], set()
    for _ in range(5):
        [(_, id, quantity)] = picked(algorithm, stock, 1, policy=policy)
        stock[int(id) - 1]["quantity"] -= quantity
        drawn.add(id)
    assert len(drawn) == 1
    assert picked(algorithm, [load(40), load(39)], 1, policy=policy) == [(0, "2", 1)]
    assert picked(algorithm, [load(40), load(40, reserved=1)], 1, policy=policy) == [(0, "2", 1)]


@by_date
def test_an_order_that_one_load_can_fill_is_not_spread_over_several(algorithm, policy):
    stock = [load(4, "2026-03-01T06:00", 1), load(6, travel_time_s=1), load(10, "2026-03-01T18:00")]
    assert picked(algorithm, stock, 10, policy=policy) == [(0, "3", 10)]


def test_the_lot_that_expires_first_is_taken_though_it_came_later(algorithm):
    stock = [
        load(5, "2026-03-01", expires_at="2026-09-01"),
        load(5, "2026-03-02", expires_at="2026-06-01"),
        load(5, "2026-03-03", expires_at="2026-12-01"),
    ]
    assert picked(algorithm, stock, 2, policy="fefo") == [(0, "2", 2)]


@by_date
def test_an_older_lot_in_several_places_is_used_up_before_a_newer_one(algorithm, policy):
    old = [load(3, "2026-02-01", far, lot="old", expires_at="2027-02-01") for far in (70, 80, 90)]
    new = load(50, "2026-03-01", 1, lot="new", expires_at="2027-03-01")
    assert picked(algorithm, [new, *old], 10, policy=policy) == [
        (0, "2", 3),
        (0, "3", 3),
        (0, "4", 3),
        (0, "1", 1),
    ]


@by_date
def test_lines_of_one_sku_share_its_lots(algorithm, policy):
    stock = [load(100, "2026-02-01"), load(100, "2026-03-01")]
    assert picked(algorithm, stock, 10, 110, policy=policy) == [
        (0, "1", 10),
        (1, "1", 90),
        (1, "2", 20),
    ]
    stock = [load(5, "2026-02-01"), load(5, "2026-03-01")]
    assert picked(algorithm, stock, 6, 4, policy=policy) == [(0, "1", 5), (0, "2", 1), (1, "2", 4)]


@by_date
@pytest.mark.parametrize(
    "as_of", ["2026-03-10", "2026-03-10T07:00", "2026-03-10T07:00:00+08:00", "2026-03-09T23:00:00Z"]
)
def test_a_lot_that_expires_today_is_not_shipped(algorithm, policy, as_of):
    stock = [load(5, expires_at="2026-03-10"), load(5, "2026-03-02", expires_at="2026-03-11")]
    more = {"policy": policy, "as_of": as_of, "time_zone": "Asia/Shanghai"}
    assert picked(algorithm, stock, 8, **more) == [(0, "2", 5)]


@by_date
def test_a_line_with_a_shelf_life_is_not_starved_by_an_earlier_one(algorithm, policy):
    stock = [load(5, "2026-02-01", expires_at="2027-03-01"), load(5, expires_at="2026-04-01")]
    demanding = {"quantity": 5, "min_shelf_life_days": 180}
    assert picked(algorithm, stock, 5, demanding, policy=policy) == [(0, "2", 5), (1, "1", 5)]
