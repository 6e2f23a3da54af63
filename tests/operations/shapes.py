"""For every route, a request of any size whose answer has a known length, and the largest size that the limits allow."""
import json
import subprocess
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from service import REPOSITORY, Reply, run

JSON, LINES, TABLE = "application/json", "application/x-ndjson", "application/vnd.apache.arrow.stream"

# Multiples of this have all 17 digits, which makes requests and answers as long as they get.
STEP = 0.7853981633974483


@dataclass(frozen=True)
class Shape:
    name: str
    path: str
    largest: int
    build: Callable[[int], bytes]
    is_whole: Callable[[bytes, int], bool]
    media_type: str = JSON
    many_items: bool = False

    @property
    def headers(self) -> dict[str, str]:
        return {"Content-Type": self.media_type}

    @cached_property
    def largest_body(self) -> bytes:
        return self.build(self.largest)

    def outcome(self, reply: Reply, size: int) -> str:
        if reply.status == 200:
            return "whole" if self.is_whole(reply.body, size) else f"wrong: {reply.body[:300]!r}"
        return str(reply.json()["type"]).rpartition(":")[2]

    def in_batch(self) -> "Shape":
        return replace(self, name=f"{self.name}, as a batch's item", path=f"{self.path}/batch",
                       build=lambda size: b'{"requests":[' + self.build(size) + b"]}")


def text(value: Any) -> bytes:
    return json.dumps(value, separators=(",", ":")).encode()


def has(mark: bytes, count: Callable[[int], int]) -> Callable[[bytes, int], bool]:
    return lambda body, size: body.count(mark) == count(size)


def picture(tally: Callable[[int], str]) -> Callable[[bytes, int], bool]:
    return lambda body, size: tally(size).encode() in body and body.rstrip().endswith(b"</svg>")


def steps(count: int) -> list[float]:
    return [i * STEP for i in range(count)]


def zigzag(count: int, degree: int, step: float = 1) -> dict[str, Any]:
    """Coefficients that alternate in sign, on even knots. For an odd degree, each of its spans has one root."""
    return {"degree": degree, "knots": [i * step for i in range(count + degree + 1)],
            "coefficients": [-step if i % 2 else step for i in range(count)]}


def spline(count: int, degree: int = 1, **fields: Any) -> bytes:
    return text({"bspline": zigzag(count, degree, STEP), **fields})


def samples(count: int) -> bytes:
    return text({"samples": {"x": steps(count), "y": zigzag(count, 1, STEP)["coefficients"], "method": "pchip"}})


def saw(count: int, **fields: Any) -> bytes:
    """A polyline that crosses the x axis on each edge, and turns back in both coordinates at each inner corner."""
    points = [[(i + 3 * (i % 2)) * STEP, -STEP if i % 2 else STEP] for i in range(count)]
    return text({"curve": {"degree": 1, "points": points}, **fields})


def drawing(segments: int) -> bytes:
    """Grids of five lines by five, apart from each other: 25 crossings for every 10 segments."""
    curves = []
    for grid in range(segments // 10):
        x, y = 8 * STEP * (grid % 150), 8 * STEP * (grid // 150)
        for i in range(1, 6):
            curves.append({"points": [[x + i * STEP, y], [x + (i + 0.1) * STEP, y + 6 * STEP]]})
            curves.append({"points": [[x, y + i * STEP], [x + 6 * STEP, y + (i + 0.1) * STEP]]})
    return text({"curves": curves})


def evaluation(points: int) -> bytes:
    return text({"bspline": zigzag(100, 3), "x": [3 + i * STEP * 100 / points for i in range(points)], "derivatives": 3})


def cubics(count: int) -> list[bytes]:
    """Rising coefficients, so one root each."""
    return [b'{"bernstein":{"coefficients":[%r,%r,%r,%r]}}' % (-1 - i * STEP, -STEP, STEP, 1 + STEP) for i in range(count)]


def arrow(*arguments: str, given: bytes = b"") -> bytes:
    """The tables are written and read by npm's apache-arrow, which the TypeScript example depends on."""
    example = REPOSITORY / "examples/typescript"
    if not (example / "node_modules").exists():
        run("npm", "ci", folder=example)
    command = ["node", str(Path(__file__).with_name("tables.mjs")), *arguments]
    return subprocess.run(command, input=given, stdout=subprocess.PIPE, check=True, timeout=60).stdout


ROOT, COMMA = b'"multiplicity"', b","
ROOTS = Shape("roots of a spline", "/v1/roots", 2_000_000, spline, has(ROOT, lambda n: n - 1))
DRAWING = Shape("a drawing", "/v1/curves/intersections", 200_000, drawing, has(ROOT, lambda n: n * 5 // 2))
EVALUATE = Shape("evaluate", "/v1/splines/evaluate", 2_000_000, evaluation, has(COMMA, lambda n: 4 * n))
CURVES = [
    Shape("a plane", "/v1/curves/plane-intersections", 1_000_000,
          lambda n: saw(n, plane={"point": [0, 0.1], "normal": [0, 1]}), has(ROOT, lambda n: n - 1)),
    Shape("the closest point", "/v1/curves/closest-point", 1_000_000,
          lambda n: saw(n, point=[n / 2, 0.1]), has(b'"distance"', lambda n: 1)),
    Shape("extrema", "/v1/curves/extrema", 1_000_000, saw, has(b'"kind":"m', lambda n: 2 * (n - 2))),
    DRAWING,
]
SHAPES = [
    ROOTS,
    Shape("roots through samples", "/v1/roots", 2_000_000, samples, has(ROOT, lambda n: n - 1)),
    ROOTS.in_batch(),
    Shape("a JSON batch of cubics", "/v1/roots/batch", 1_000_000,
          lambda n: b'{"requests":[' + b",".join(cubics(n)) + b"]}", has(ROOT, lambda n: n), many_items=True),
    Shape("a stream of cubics", "/v1/roots/batch", 1_000_000,
          lambda n: b"\n".join(cubics(n)), has(ROOT, lambda n: n), LINES, many_items=True),
    Shape("a table of degree 15", "/v1/roots/batch", 1_000_000,
          lambda n: arrow("write", str(n)), lambda body, n: int(arrow("count", given=body)) == n, TABLE, many_items=True),
    *CURVES,
    *(shape.in_batch() for shape in CURVES),
    Shape("a plot of roots", "/v1/plot", 2_000_000, spline, picture(lambda n: f"{n - 1:,} roots")),
    Shape("a plot of extrema", "/v1/curves/plot", 1_000_000, saw, picture(lambda n: f"{2 * (n - 2):,} turning points")),
    Shape("a plot of a drawing", "/v1/curves/plot", 200_000, drawing, picture(lambda n: f"{n * 5 // 2:,} intersections")),
    # These answers are lists of numbers, and their commas are counted.
    EVALUATE,
    Shape("derivative", "/v1/splines/derivative", 2_000_000, lambda n: spline(n, 3), has(COMMA, lambda n: 2 * n + 2)),
    Shape("insert-knots", "/v1/splines/insert-knots", 2_000_000,
          lambda n: spline(n, 3, insert=[x + 3 for x in steps(n // 2)]), has(COMMA, lambda n: 3 * n + 5)),
    Shape("to-bezier", "/v1/splines/to-bezier", 2_000_000, spline, has(b'"domain"', lambda n: n - 1)),
    Shape("from-polynomial", "/v1/splines/from-polynomial", 2_000_000,
          lambda n: text({"coefficients": [1, 2, 3], "degree": 3, "knots": steps(n + 4)}), has(COMMA, lambda n: 2 * n + 5)),
    Shape("analyze", "/v1/splines/analyze", 1_330_000, spline, has(b'"observedContinuity"', lambda n: n - 2)),
]

PERIODIC_CURVES = text({"curves": [{"degree": 256, "periodic": True, "points": [[0, 0], [1, 0], [0, 1]]}] * 50_000})
