"""The database's figures in Prometheus's format."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from prometheus_client import Metric, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily

from highbay.jobs import presence, statistics
from highbay.jobs.database import Database
from highbay.jobs.errors import StoreUnavailableError
from highbay.jobs.statistics import BUCKETS_S, Tally


def exposition(database: Database) -> bytes:
    return generate_latest(_Collector(database))


@dataclass(frozen=True)
class _Collector:
    database: Database

    def collect(self) -> Iterator[Metric]:
        try:
            tallies = statistics.read_tallies(self.database)
            metrics = [*_gauges(self.database), _outcomes(tallies), _run_times(tallies)]
        except StoreUnavailableError:
            metrics = []
        yield GaugeMetricFamily("highbay_database_up", "1 if it answers.", int(bool(metrics)))
        yield from metrics


def _gauges(database: Database) -> Iterator[Metric]:
    queues, workers = statistics.read_queues(database), presence.workers_by_queue(database)
    for name, meaning, values in (
        ("queue_depth", "Jobs waiting.", [q.queued for q in queues]),
        ("queue_oldest_age_seconds", "The longest wait.", [q.oldest_age_s for q in queues]),
        ("jobs_running", "Jobs being solved.", [q.running for q in queues]),
        ("workers", "Workers alive.", [workers[q.queue] for q in queues]),
    ):
        gauge = GaugeMetricFamily(f"highbay_{name}", meaning, labels=["queue"])
        for state, value in zip(queues, values, strict=True):
            gauge.add_metric([state.queue], value)
        yield gauge
    pending = statistics.pending_deliveries(database)
    yield GaugeMetricFamily("highbay_webhooks_pending", "Webhooks still to deliver.", pending)


def _outcomes(tallies: Sequence[Tally]) -> Metric:
    counts: Counter[tuple[str, str, str]] = Counter()
    for tally in tallies:
        counts[tally.problem, tally.status, tally.outcome] += tally.jobs
    labels = ["problem", "status", "outcome"]
    counter = CounterMetricFamily("highbay_jobs_ended", "Jobs that have ended.", labels=labels)
    for values, count in sorted(counts.items()):
        counter.add_metric(values, count)
    return counter


def _run_times(tallies: Sequence[Tally]) -> Metric:
    meaning = "From a job's last start to its end."
    histogram = HistogramMetricFamily("highbay_job_run_seconds", meaning, labels=["problem"])
    names = [*map(str, BUCKETS_S[:-1]), "+Inf"]
    for problem in sorted({tally.problem for tally in tallies}):
        own = [tally for tally in tallies if tally.problem == problem]
        counts = [sum(t.jobs for t in own if t.bucket_s <= most) for most in BUCKETS_S]
        buckets = list(zip(names, counts, strict=True))
        histogram.add_metric([problem], buckets, sum(tally.seconds for tally in own))
    return histogram
