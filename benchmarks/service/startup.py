"""How soon `highbay serve` is ready, and what it holds while idle."""

import statistics
import time
from pathlib import Path

from benchmarks.harness import Measures, Table, Target, spread, timed
from tests.stack.installation import Installation

STARTS = 3


def measure(folder: Path) -> Measures:
    ready_s, memory_mb, help_s = [], [], []
    # The first start is not counted: it writes the bytecode that an installation comes with.
    for start in range(1 + STARTS):
        (home := folder / f"serve-{start}").mkdir()
        with Installation(home) as site:
            site.environment.pop("PYTHONDONTWRITEBYTECODE", None)
            serve, seconds = timed(site.serve)
            time.sleep(1)
            held = [process.memory_full_info() for process in serve.family()]
            serve.stop()
            if start:
                ready_s.append(seconds)
                memory_mb.append(sum(getattr(m, "pss", m.rss) for m in held) / 2**20)
                help_s.append(timed(site.run, "--help")[1])
    ready = statistics.median(ready_s)
    rows = [
        ("`highbay serve` to ready (s)", spread(ready_s, ".1f")),
        (f"Its idle memory, all {len(held)} processes (MB)", spread(memory_mb, ".0f")),
        ("`highbay --help` (s)", spread(help_s, ".2f")),
    ]
    method = (
        f"{STARTS} starts on an empty data folder, with SQLite and the embedded Valkey. Memory is "
        "the sum of the proportional set sizes, so shared pages count once."
    )
    target = Target("`highbay serve` is ready within 5 s", f"{ready:.1f} s", ready <= 5)
    return [target], [Table("Starting", method, ("What", "Median (range)"), rows)]
