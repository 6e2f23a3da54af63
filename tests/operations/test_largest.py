"""The largest request of every route, four at a time."""
import json

from service import REPOSITORY
from shapes import SHAPES
from stress import StressTest


class Largest(StressTest):
    def test_every_route_has_a_largest_request(self) -> None:
        paths = json.loads((REPOSITORY / "docs/openapi.json").read_text())["paths"]
        self.assertEqual({path for path, methods in paths.items() if "post" in methods}, {shape.path for shape in SHAPES})

    def each(self, prefix: str) -> None:
        """One process takes them all, so that what one leaves behind counts against the next."""
        # Building a body holds up this process's other threads, so that comes first.
        chosen = [shape for shape in SHAPES if shape.path.startswith(prefix) and shape.largest_body]
        with self.watched() as server:
            for shape in chosen:
                with self.subTest(shape.name):
                    self.four_at_a_time(server, shape)

    def test_roots(self) -> None:
        self.each("/v1/roots")

    def test_plots(self) -> None:
        self.each("/v1/plot")

    def test_curves(self) -> None:
        self.each("/v1/curves")

    def test_splines(self) -> None:
        self.each("/v1/splines")
