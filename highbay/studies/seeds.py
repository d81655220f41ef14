"""How much a study's answers depend on the seed."""

import json
import statistics
from collections.abc import Sequence
from typing import Any

from highbay.studies.records import SEED, SeedStatistics, StudyRow


def without_seed(rows: Sequence[StudyRow]) -> list[tuple[dict[str, Any], list[StudyRow]]]:
    """The rows, grouped by their values other than the seed."""
    groups: dict[str, tuple[dict[str, Any], list[StudyRow]]] = {}
    for row in rows:
        values = {pointer: value for pointer, value in row.values.items() if pointer != SEED}
        groups.setdefault(json.dumps(values), (values, []))[1].append(row)
    return list(groups.values())


def over_seeds(rows: Sequence[StudyRow]) -> list[SeedStatistics]:
    found = []
    for values, runs in without_seed(rows):
        scores = [r.score for r in runs if r.status == "succeeded" and r.score is not None]
        found.append(
            SeedStatistics(
                values=values,
                runs=len(scores),
                best=min(scores, default=None),
                median=statistics.median(scores) if scores else None,
                worst=max(scores, default=None),
                spread=max(scores) - min(scores) if scores else None,
            )
        )
    return found
