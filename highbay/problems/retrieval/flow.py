"""Who supplies whom, where not every source may serve every sink. Sets are bit masks."""

from collections.abc import Iterator, Sequence
from itertools import pairwise


def members(mask: int) -> Iterator[int]:
    """The positions of the bits that are set, lowest first."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


class Flow:
    """A flow that grows by augmenting paths. `reach[source]` is the sinks that it may serve.

    What a source has placed may be moved to make room, but is never taken back. Amounts that can
    be placed form a polymatroid, so pushing in order of preference is optimal for that order.
    """

    def __init__(self, reach: Sequence[int], room: Sequence[int]) -> None:
        self._reach = reach
        self._room = list(room)
        self._open = sum(1 << sink for sink, amount in enumerate(room) if amount)
        # For each sink, what it gets from each source.
        self.carried: list[dict[int, int]] = [{} for _ in room]
        # The sinks that a push found full, whose sources can serve no sink outside this set.
        self.closed = 0

    def push(self, source: int, amount: int) -> int:
        """Places as much of `amount` as there is room for, and says how much that was."""
        left, reach = amount, self._reach[source]
        while left and (free := reach & self._open):
            sink = (free & -free).bit_length() - 1
            left -= self._fill(sink, source, min(left, self._room[sink]))
        while left and reach & ~self.closed and (path := self._path(source)):
            giver, last = path[0]
            # Each source on the way takes over from the one after it.
            handovers = [(old, new, sink) for (old, _), (new, sink) in pairwise(path)]
            moved = min(left, self._room[last], *(self.carried[k][s] for s, _, k in handovers))
            for old, new, sink in handovers:
                carried = self.carried[sink]
                carried[new] = carried.get(new, 0) + moved
                carried[old] -= moved
                if not carried[old]:
                    del carried[old]
            left -= self._fill(last, giver, moved)
        return amount - left

    def _fill(self, sink: int, source: int, amount: int) -> int:
        carried = self.carried[sink]
        carried[source] = carried.get(source, 0) + amount
        self._room[sink] -= amount
        if not self._room[sink]:
            self._open ^= 1 << sink
        return amount

    def _path(self, start: int) -> list[tuple[int, int]]:
        """(source, sink) pairs, from a sink with room back to `start`; none if there is no way."""
        came_from: dict[int, tuple[int, int] | None] = {start: None}
        queue, seen = [start], self.closed
        for source in queue:
            if free := self._reach[source] & self._open:
                path = [(source, (free & -free).bit_length() - 1)]
                while step := came_from[path[-1][0]]:
                    path.append(step)
                return path
            for sink in members(self._reach[source] & ~seen):
                for other in self.carried[sink]:
                    if other not in came_from:
                        came_from[other] = source, sink
                        queue.append(other)
            seen |= self._reach[source]
        self.closed = seen
        return []
