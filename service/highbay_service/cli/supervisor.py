"""Keeps child processes running, and leaves none behind."""

import ctypes
import logging
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

log = logging.getLogger(__name__)

_STOP_PATIENCE_S = 8
_PR_SET_PDEATHSIG = 1


@dataclass
class Child:
    name: str
    command: list[str]
    pass_fds: tuple[int, ...] = ()
    # Arguments for the first start alone.
    at_first: tuple[str, ...] = ()
    # A store is stopped after those who use it, so Ctrl-C must not reach it directly.
    is_store: bool = False
    process: subprocess.Popen[bytes] | None = None
    start_at: float = 0.0
    pause_s: float = 0.0


class Supervisor:
    def __init__(
        self, children: Sequence[Child], settings: Mapping[str, str] | None = None
    ) -> None:
        self.stopping = False
        self._children = children
        self._environment = {**os.environ, **(settings or {})}

    def __enter__(self) -> Self:
        signal.signal(signal.SIGINT, self._note_stop)
        signal.signal(signal.SIGTERM, self._note_stop)
        if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
            signal.signal(signal.SIGHUP, self._note_stop)
        return self

    def __exit__(self, *error: object) -> None:
        for stores in (False, True):
            _stop([c.process for c in self._children if c.process and c.is_store == stores])

    def watch(self, until: Callable[[], bool] = lambda: False) -> None:
        """Starts every child that is not running, until a signal comes or the condition holds."""
        while not self.stopping:
            for child in self._children:
                self._tend(child)
            if until():
                return
            time.sleep(0.1)

    def _note_stop(self, number: int, frame: object) -> None:
        self.stopping = True

    def _tend(self, child: Child) -> None:
        present = time.monotonic()
        if child.process and child.process.poll() is not None and not self.stopping:
            fields = {"child": child.name, "exit_code": child.process.returncode}
            log.warning("a child died and is started again", extra={"fields": fields})
            # One that keeps dying at once is started ever more slowly.
            short_lived = present - child.start_at < 5
            child.pause_s = min(2 * child.pause_s + 0.1, 5) if short_lived else 0
            child.process, child.start_at = None, present + child.pause_s
        if child.process is None and present >= child.start_at:
            child.process = subprocess.Popen(
                [*child.command, *child.at_first],
                env=self._environment,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL if child.is_store else None,
                pass_fds=child.pass_fds,
                start_new_session=child.is_store,
                preexec_fn=_die_with_parent,
            )
            child.start_at, child.at_first = present, ()


def _die_with_parent() -> None:
    """So that even kill -9 of the supervisor leaves nothing running."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def _stop(processes: Sequence[subprocess.Popen[bytes]]) -> None:
    for process in processes:
        process.terminate()
    deadline = time.monotonic() + _STOP_PATIENCE_S
    for process in processes:
        try:
            process.wait(max(deadline - time.monotonic(), 0))
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()
