"""Runs SciPy on a file of cubic splines. Timing/Worker.cs describes the commands, Timing/ProblemFile.cs the file."""

import math
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy.interpolate import PPoly, sproot

Tck = tuple[np.ndarray, np.ndarray, int]
Problem = tuple[Tck, int]
Solver = Callable[[list[Problem]], list[np.ndarray]]

ARRAYS_PER_PROBLEM = 6


def read_problems(path: str) -> list[Problem]:
    """Each spline as SciPy holds it, and room for its roots: no more than it needs, so that none is paid for."""
    data = Path(path).read_bytes()
    arrays = []
    offset = 0
    while offset < len(data):
        count = int(np.frombuffer(data, "<i4", 1, offset)[0])
        arrays.append(np.frombuffer(data, "<f8", count, offset + 4))
        offset += 4 + 8 * count
    problems = []
    for knots, coefficients in zip(arrays[::ARRAYS_PER_PROBLEM], arrays[1::ARRAYS_PER_PROBLEM]):
        padded = np.zeros(len(knots))
        padded[: len(coefficients)] = coefficients
        sign_changes = int(np.count_nonzero(coefficients[1:] * coefficients[:-1] < 0))
        problems.append(((knots.copy(), padded, 3), sign_changes + 10))
    return problems


SOLVERS: dict[str, Solver] = {
    "sproot": lambda problems: [sproot(tck, room) for tck, room in problems],
    "ppoly": lambda problems: [PPoly.from_spline(tck).roots(extrapolate=False) for tck, _ in problems],
}


def best_pass(solve: Solver, problems: list[Problem], seconds: float) -> float:
    best, spent = math.inf, 0.0
    while spent < seconds:
        start = time.perf_counter()
        solve(problems)
        elapsed = time.perf_counter() - start
        best = min(best, elapsed)
        spent += elapsed
    return best


def main() -> None:
    problems = read_problems(sys.argv[1])
    for line in sys.stdin:
        command, name, *rest = line.split()
        if command == "answers":
            reply = "".join(" ".join(map(repr, roots.tolist())) + ";" for roots in SOLVERS[name](problems))
        else:
            reply = repr(best_pass(SOLVERS[name], problems, float(rest[0])))
        print(reply, flush=True)


if __name__ == "__main__":
    main()
