"""Proofs that no design meets the input, each with the nearest value that can be met."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np

from highbay.problems.equipment.fleets import Fleet
from highbay.problems.equipment.goal import Goal
from highbay.problems.equipment.linear import minimize
from highbay.problems.equipment.model import Model, prepare
from highbay.problems.equipment.schema import Activity
from highbay.problems.equipment.wording import exact, share
from highbay.problems.wording import as_limit, counted, joined, money
from highbay.search.arrays import Floats
from highbay.search.progress import Run

_PHASE = "checking feasibility"
_MOST_NAMED = 5
_NO_LIMITS = {"max_area_m2": None, "max_annual_cost": None}


def refute(model: Model, run: Run[Any]) -> Sequence[str]:
    return reasons(model, run) if _is_infeasible(model, run.share(0.5)) else ()


def reasons(model: Model, run: Run[Any]) -> list[str]:
    """Why a model that is proven infeasible is so: the fleets' own rules first, then the limits."""
    if windows := list(islice(_missed_windows(model, run.share(0.5)), _MOST_NAMED)):
        return windows
    unlimited = _with(model, **_NO_LIMITS)
    if _is_infeasible(unlimited, run.share(0.3)):
        return list(_too_few_units(unlimited, run))
    return list(_too_little_room(model, run))


def _is_infeasible(model: Model, run: Run[Any]) -> bool:
    goal = minimize(Goal(model, model.cost, near_enough=np.inf), run, _PHASE)
    return goal.is_proven and goal.design is None


def _least(model: Model, weights: Floats, run: Run[Any]) -> Goal:
    return minimize(Goal(model, weights), run, "finding the nearest value")


def _with(model: Model, **changes: object) -> Model:
    return prepare(model.input.model_copy(update=changes))


def _missed_windows(model: Model, run: Run[Any]) -> Iterator[str]:
    fits_alone = model.enough_alone * model.capacity <= model.most_capacity[model.fleet_of]
    for index in np.flatnonzero(~np.logical_or.reduceat(fits_alone, model.starts)):
        if run.budget.exhausted():
            return
        fleet = model.fleets[index]
        alone = _alone(model, fleet)
        smallest = _least(alone, alone.capacity, run.share(0.5))
        if smallest.design is not None and smallest.bound > fleet.most_capacity:
            units = f"{counted(fleet.min_units, 'unit')} or more, " if fleet.min_units > 1 else ""
            highest = as_limit(fleet.demand / smallest.value, 4, up=False)
            yield (
                f'No whole number of machines keeps the fleet "{fleet.name}" between '
                f"{share(fleet.min_utilization)} and {share(fleet.max_utilization)} busy. With "
                f"{units}a demand of {exact(fleet.demand)} the nearest is "
                f"{counted(int(smallest.design.sum()), 'unit')} with a capacity of "
                f"{exact(smallest.value)}, so a min_utilization of {highest:.4g} would do."
            )


def _alone(model: Model, fleet: Fleet) -> Model:
    """One fleet, with no limits and no lower bound on its utilization."""
    activity = Activity.model_construct(
        id=fleet.name,
        demand=fleet.demand,
        models=list(fleet.models),
        min_units=fleet.min_units,
        min_utilization=0.0,
        max_utilization=fleet.max_utilization,
        one_model=fleet.one_model,
    )
    catalogue = [
        model.input.models[place].model_copy(update={"max_units": None})
        for place in model.model_of[model.choices(model.fleets.index(fleet))]
    ]
    return _with(model, activities=[activity], models=catalogue, **_NO_LIMITS)


def _too_few_units(model: Model, run: Run[Any]) -> Iterator[str]:
    catalogue = model.input.models
    scarce = [p for p in np.unique(model.model_of).tolist() if catalogue[p].max_units is not None]
    if not scarce:
        yield "No whole numbers of machines keep every fleet within its utilization bounds."
        return
    names = joined((catalogue[place].id for place in scarce), _MOST_NAMED)
    yield f"The fleets cannot be equipped within the max_units of {names}."

    def remedies() -> Iterator[str]:
        for place in scarce:
            if run.budget.exhausted():
                return
            lifted = list(catalogue)
            lifted[place] = catalogue[place].model_copy(update={"max_units": None})
            is_it = (model.model_of == place).astype(np.float64)
            fewest = _least(_with(model, models=lifted), is_it, run.share(0.3))
            if fewest.design is not None:
                entry = catalogue[place]
                yield f"{entry.id} from {entry.max_units:,} to {fewest.value:,.0f}"

    if found := list(islice(remedies(), _MOST_NAMED)):
        yield f"It would do to raise the max_units of {', or of '.join(found)}."
        return
    free = _with(model, models=[m.model_copy(update={"max_units": None}) for m in catalogue])
    design = _least(free, np.isin(model.model_of, scarce).astype(np.float64), run).design
    if design is not None:
        used = np.bincount(model.model_of, design, len(catalogue))
        short = [p for p in scarce if used[p] > (catalogue[p].max_units or 0)]
        raised = joined((f"{catalogue[p].id} to {used[p]:,.0f}" for p in short), 4 * _MOST_NAMED)
        yield f"It would do to raise the max_units of {raised}."


def _too_little_room(model: Model, run: Run[Any]) -> Iterator[str]:
    input = model.input
    given = [name for name in _NO_LIMITS if getattr(input, name) is not None]
    weights = {"max_area_m2": model.area_m2, "max_annual_cost": model.cost}
    nouns = {"max_area_m2": "floor", "max_annual_cost": "budget"}

    def stated(name: str, value: float) -> str:
        if name == "max_area_m2":
            return f"{exact(value)} m²"
        return f"{money(exact(value), input.currency)} a year"

    def nearest(name: str, lifted: Model, opening: str) -> tuple[str, float] | None:
        least = _least(lifted, weights[name], run.share(0.5))
        if least.design is None:
            return None
        value = as_limit(least.value, 12, up=True)
        verb = "would do" if least.is_proven else "was found to do"
        return f"{opening} least {nouns[name]} that {verb} is {stated(name, value)}.", value

    limits = joined(f"{name} of {stated(name, getattr(input, name))}" for name in given)
    yield f"No choice of machines does the work within {limits or 'the limits'}."
    remedies = []
    for name in given:
        others = [nouns[other] for other in given if other != name]
        opening = f"With the {others[0]} as it is, the" if others else "The"
        remedies.append(nearest(name, _with(model, **{name: None}), opening))
    if len(given) == 2 and not any(remedies):
        floor = nearest("max_area_m2", _with(model, **_NO_LIMITS), "Both are too small. The")
        if floor:
            within = _with(model, max_area_m2=floor[1], max_annual_cost=None)
            remedies = [floor, nearest("max_annual_cost", within, "On that floor, the")]
    yield from (remedy[0] for remedy in remedies if remedy)
