"""Why a batch has no plan: loads that outnumber the slots they may take."""

import numpy as np

from highbay.problems.crane.matching import Shortage
from highbay.problems.crane.model import Model
from highbay.problems.crane.schema import Decision
from highbay.problems.interface import Answer
from highbay.problems.wording import counted, joined
from highbay.search.progress import Run


def refute(model: Model, run: Run[Answer[Decision]]) -> list[str]:
    shortage, batch = model.baseline, model.batch
    if not isinstance(shortage, Shortage):
        return []
    loads, slots = len(shortage.loads), shortage.slots
    excess = loads - slots
    open_slots = int(np.count_nonzero(batch.limit_kg >= 0))
    remedy = (
        f"At most {len(batch.pin) - excess:,} of the {counted(len(batch.pin), 'storage')} can be "
        f"put away: hold back {counted(excess, 'load')}"
    )
    if loads == len(batch.free) and slots == open_slots:
        return [
            f"There {'is' if slots == 1 else 'are'} {counted(slots, 'usable slot')} for "
            f"{counted(loads, 'load')} that {'needs' if loads == 1 else 'need'} one.",
            f"{remedy}, or open {counted(excess, 'more slot')}. A slot that a retrieval empties "
            "takes no load until the next batch.",
        ]
    names = joined((batch.input.storages[load].id for load in shortage.loads.tolist()), most=5)
    return [
        f"The load limits and allowed aisles leave {counted(slots, 'usable slot')} for "
        f"{counted(loads, 'load')} ({names}), although {counted(open_slots, 'slot')} "
        f"{'is' if open_slots == 1 else 'are'} open.",
        f"{remedy} of those, or allow {counted(excess, 'more slot')} for them.",
    ]
