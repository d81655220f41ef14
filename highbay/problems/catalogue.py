"""The problems that Highbay solves. The only module that names them."""

from highbay.problems import shuttle_carrier
from highbay.problems.interface import AnyProblem

_IN_ORDER: list[AnyProblem] = [
    shuttle_carrier.PROBLEM,
]

PROBLEMS = {problem.name: problem for problem in _IN_ORDER}
