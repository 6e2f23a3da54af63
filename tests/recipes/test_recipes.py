"""The Python of docs/guide/scipy-and-matlab.md, on real objects. The expected zeros come from bisecting their own values."""
import os
import re
import unittest
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev, Legendre, Polynomial
from scipy import interpolate
from scipy.optimize import brentq

PAGE = Path(__file__).resolve().parents[2] / "docs/guide/scipy-and-matlab.md"
CODE = "\n".join(re.findall(r"```python\n(.*?)```", PAGE.read_text(), re.DOTALL))
page: Any = ModuleType("page")
exec(CODE, vars(page))
page.SERVICE = os.environ["SERVICE_URL"]

X = 3 + np.cumsum(np.random.default_rng(1).uniform(0.3, 0.9, 24))
Y = np.sin(X) * np.exp(-X / 15) + 0.1
PERIODIC_Y = np.append(Y[:-1], Y[0])
DEGREES = range(1, 6)


class Case(unittest.TestCase):
    def agree(self, found: list[float], function: Callable[[Any], Any], start: float = X[0], end: float = X[-1]) -> None:
        grid = np.linspace(start, end, 5001)
        changes = np.flatnonzero(np.diff(np.sign(function(grid))))
        expected = [brentq(function, grid[i], grid[i + 1], xtol=1e-14) for i in changes]
        self.assertGreater(len(expected), 0)
        self.assertEqual(len(expected), len(found))
        np.testing.assert_allclose(found, expected, rtol=0, atol=1e-9 * (end - start))


def tuples(k: int) -> list[Any]:
    plain, periodic = interpolate.splrep(X, Y, k=k), interpolate.splrep(X, PERIODIC_Y, k=k, per=1)
    return [plain, periodic, interpolate.splrep(X, Y, k=k, s=0.01), *inserted(k)]


def inserted(k: int) -> list[Any]:
    return [interpolate.insert(7.1, interpolate.splrep(X, Y, k=k)),
            interpolate.insert(7.1, interpolate.splrep(X, PERIODIC_Y, k=k, per=1), per=1)]


def univariates(k: int) -> list[Any]:
    return [interpolate.UnivariateSpline(X, Y, k=k, s=0.01), interpolate.InterpolatedUnivariateSpline(X, Y, k=k),
            interpolate.LSQUnivariateSpline(X, Y, X[4:-4:3], k=k)]


class Recipes(Case):
    def test_every_recipe_on_the_page_has_a_test(self) -> None:
        recipes = set(re.findall(r"^def (\w+)", CODE, re.MULTILINE)) - {"post", "roots"}
        self.assertEqual([], [name for name in recipes if not hasattr(self, f"test_{name}")])

    def test_from_tck(self) -> None:
        for k in DEGREES:
            for tck in tuples(k):
                self.agree(page.roots(page.from_tck(*tck)), interpolate.BSpline(*tck))
        for tck in interpolate.make_interp_spline(X, Y, k=5).tck, interpolate.splder(tuples(3)[0]):
            self.agree(page.roots(page.from_tck(*tck)), interpolate.BSpline(*tck))

    def test_from_univariate(self) -> None:
        for k in DEGREES:
            for spline in univariates(k):
                self.agree(page.roots(page.from_univariate(spline)), spline)

        # As it is held, this one would be refused as ambiguous.
        fading = interpolate.InterpolatedUnivariateSpline([0, 1, 2, 3], [1, -1, 0, 0], k=1)
        answer = page.post("/v1/roots", **page.from_univariate(fading))
        self.assertEqual(([0.5], [[2, 3]]), ([root["x"] for root in answer["roots"]], answer["zeroIntervals"]))

    def test_from_splprep(self) -> None:
        turn = np.linspace(0, 2 * np.pi, 15)
        loop = [np.cos(turn), np.sin(2 * turn), np.sin(turn)]
        for points, per in ([Y, X], 0), ([Y, X, X * Y], 0), (loop, 1):
            tck, _ = interpolate.splprep(points, s=0, per=per)
            curve = {**page.from_splprep(*tck)["curve"], "closed": bool(per)}
            axis = np.eye(len(points))[0]
            answer = page.post("/v1/curves/plane-intersections", curve=curve, plane={"point": axis / 4, "normal": axis})
            cuts = [cut["t"] for cut in answer["intersections"]]
            self.agree(cuts, lambda t: interpolate.splev(t, tck)[0] - 0.25, 0, 1)
            np.testing.assert_allclose(
                [cut["point"] for cut in answer["intersections"]], np.transpose(interpolate.splev(cuts, tck)), atol=1e-12)

    def test_from_ppoly(self) -> None:
        for p in (interpolate.CubicSpline(X, Y), interpolate.PchipInterpolator(X, Y), interpolate.Akima1DInterpolator(X, Y),
                  interpolate.CubicHermiteSpline(X, Y, np.cos(X)), interpolate.PPoly.from_spline(tuples(5)[0])):
            self.agree(page.roots(page.from_ppoly(p)), p)
        cubic = interpolate.CubicSpline(X, Y)
        self.agree(page.roots(page.from_ppoly(cubic), level=0.25), lambda x: cubic(x) - 0.25)
        self.agree(page.roots(page.from_ppoly(cubic), derivative=1), cubic.derivative())

    def test_from_bpoly(self) -> None:
        for p in (interpolate.BPoly.from_derivatives(X, np.transpose([Y, np.cos(X), -Y])),
                  interpolate.BPoly.from_power_basis(interpolate.CubicSpline(X, Y))):
            self.agree(page.roots(page.from_bpoly(p)), p)

    def test_from_samples(self) -> None:
        self.agree(page.roots(page.from_samples(X, Y)), interpolate.CubicSpline(X, Y))
        for method, y, function in [
            ("natural", Y, interpolate.CubicSpline(X, Y, bc_type="natural")), ("pchip", Y, interpolate.PchipInterpolator(X, Y)),
            ("linear", Y, interpolate.interp1d(X, Y)), ("akima", Y, interpolate.Akima1DInterpolator(X, Y)),
            ("periodic", PERIODIC_Y, interpolate.CubicSpline(X, PERIODIC_Y, bc_type="periodic")),
        ]:
            self.agree(page.roots(page.from_samples(X, y, method)), function)

    def test_from_descending(self) -> None:
        a = np.polyfit(X, Y, 6)
        self.agree(page.roots(page.from_descending(a), interval=X[[0, -1]]), np.poly1d(a))

    def test_from_series(self) -> None:
        line = Polynomial.fit([0, 1, 2, 3, 4], [-3, -2, -1, 0, 1], 1)
        np.testing.assert_allclose(line.coef, [-1, 2])
        np.testing.assert_allclose(page.roots(page.from_series(line)), [3])
        for kind in Polynomial, Chebyshev, Legendre:
            p = kind.fit(X, Y, 6)
            self.agree(page.roots(page.from_series(p), interval=X[[0, -1]]), p)

    def test_roots_of_fit(self) -> None:
        times = 1.7e9 + 3600 * X
        for kind in Polynomial, Chebyshev:
            p = kind.fit(times, Y, 6)
            self.agree([x for x in page.roots_of_fit(p) if times[0] < x < times[-1]], p, times[0], times[-1])


class AsHeld(Case):
    """The page's readings: the same objects, with nothing cut or padded."""

    def read(self, t: Any, c: Any, k: int, warning: str) -> Any:
        answer = page.post("/v1/roots", bspline={"degree": k, "knots": t, "coefficients": c})
        self.assertIn(warning, " ".join(answer["diagnostics"]["warnings"]))
        return answer

    def test_get_knots_and_get_coeffs(self) -> None:
        for k in DEGREES:
            for spline in univariates(k):
                answer = self.read(spline.get_knots(), spline.get_coeffs(), k, "get_knots()")
                self.agree([root["x"] for root in answer["roots"]], spline)

    def test_the_padding_of_insert(self) -> None:
        for k in DEGREES:
            # A periodic spline of degree 1 has each end knot once, and is not read as padded.
            for t, c, _ in inserted(k) if k > 1 else inserted(k)[:1]:
                answer = self.read(t, np.nan_to_num(c), k, "SciPy pads")
                self.agree([root["x"] for root in answer["roots"]], interpolate.BSpline(t, c, k))

    def test_degree_0(self) -> None:
        answer = self.read(*interpolate.make_interp_spline(X, Y, k=0).tck, "make_interp_spline")
        self.assertEqual([X[i] for i in range(1, len(X) - 1) if Y[i - 1] * Y[i] < 0], answer["jumps"])
