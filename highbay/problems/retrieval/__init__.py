"""Choosing the loads that fill an order: travel against the age of the stock."""

from pathlib import Path

from highbay.problems.examples import examples_in
from highbay.problems.interface import Algorithm, Problem
from highbay.problems.retrieval import auto, ga, nsga2
from highbay.problems.retrieval.charts import charts
from highbay.problems.retrieval.check import check, check_algorithm
from highbay.problems.retrieval.evaluate import evaluate, point
from highbay.problems.retrieval.explain import explain, warnings
from highbay.problems.retrieval.model import prepare
from highbay.problems.retrieval.outputs import Details, Objectives
from highbay.problems.retrieval.refute import refute
from highbay.problems.retrieval.schema import Auto, Decision, Ga, Input, Nsga2
from highbay.problems.retrieval.summary import summarize

PROBLEM = Problem(
    name="retrieval-selection",
    title="Retrieval selection",
    description="Chooses which loads to draw from to fill an order, by expiry, by age, by travel "
    "or by a balance of travel and age.",
    paper='Liu, Ma and Zhan, "Study of Optimization Assigned on Location Selection of an '
    'Automated Stereoscopic Warehouse Based on Genetic Algorithm"',
    queue="quick",
    default_time_limit_s=10.0,
    input=Input,
    decision=Decision,
    objectives=Objectives,
    details=Details,
    check=check,
    check_algorithm=check_algorithm,
    prepare=prepare,
    refute=refute,
    algorithms=[
        Algorithm(Auto, auto.solve),
        Algorithm(Ga, ga.solve),
        Algorithm(Nsga2, nsga2.solve),
    ],
    evaluate=evaluate,
    point=point,
    explain=explain,
    warnings=warnings,
    summarize=summarize,
    charts=charts,
    examples=examples_in(Path(__file__).parent / "examples"),
)
