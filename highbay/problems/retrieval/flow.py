"""Who supplies whom, where not every source may serve every sink. Sets are bit masks."""

from collections.abc import Iterator, Sequence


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
        left = amount
        while left and (path := self._path(source)):
            last = path[0][1]
            # Each source on the way takes over from the one after it.
            relieved = [(path[step - 1][0], path[step][1]) for step in range(1, len(path))]
            moved = min(left, self._room[last], *(self.carried[k][s] for s, k in relieved))
            for supplier, sink in path:
                self.carried[sink][supplier] = self.carried[sink].get(supplier, 0) + moved
            for supplier, sink in relieved:
                self.carried[sink][supplier] -= moved
                if not self.carried[sink][supplier]:
                    del self.carried[sink][supplier]
            self._room[last] -= moved
            if not self._room[last]:
                self._open ^= 1 << last
            left -= moved
        return amount - left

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
