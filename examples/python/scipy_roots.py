"""Posts SciPy's spline objects as they are, and compares the answers with SciPy's own. Usage: scipy_roots.py [URL]"""

import json
import sys
import urllib.error
import urllib.request
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import BSpline, CubicSpline, PchipInterpolator, PPoly, make_interp_spline, splrep, sproot

URL = sys.argv[1] if len(sys.argv) > 1 else "http://localhost:8080"


def post(route: str, **request: Any) -> dict[str, Any]:
    body = json.dumps(request, default=lambda array: array.tolist()).encode()
    try:
        with urllib.request.urlopen(urllib.request.Request(URL + route, body, {"Content-Type": "application/json"})) as response:
            return dict(json.load(response))
    except urllib.error.HTTPError as refusal:
        raise ValueError(json.load(refusal)["detail"]) from None


def roots(**request: Any) -> list[float]:
    return [root["x"] for root in post("/v1/roots", **request)["roots"]]


def bspline(t: ArrayLike, c: ArrayLike, k: int) -> dict[str, Any]:
    """From splrep's tuple or BSpline.tck. The padding of c may stay."""
    return {"degree": k, "knots": t, "coefficients": c}


def piecewise(pp: PPoly) -> dict[str, Any]:
    """From a PPoly, CubicSpline, PchipInterpolator or Akima1DInterpolator."""
    return {"breaks": pp.x, "coefficients": pp.c, "layout": "columns"}


def compare(name: str, ours: ArrayLike, expected: ArrayLike) -> None:
    ours, expected = np.asarray(ours, float), np.asarray(expected, float)
    if expected.size == 0 or ours.shape != expected.shape:
        sys.exit(f"FAILED: {name}: {ours} against {expected}")
    np.testing.assert_allclose(ours, expected, rtol=1e-11, atol=1e-11, err_msg=name)
    print(f"ok: {name}: {ours.size} numbers, off by at most {np.max(np.abs(ours - expected)):.1e}")


def main() -> None:
    x = np.cumsum(np.random.default_rng(1).uniform(0.2, 0.8, 40))
    y = np.sin(x) * np.exp(-x / 15)

    tck = splrep(x, y)
    compare("splrep against sproot", roots(bspline=bspline(*tck)), sproot(tck))

    pp = PPoly.from_spline(tck)
    compare("PPoly.from_spline", roots(piecewise=piecewise(pp)), pp.roots(extrapolate=False))

    cubic = CubicSpline(x, y)
    compare("CubicSpline.roots", roots(piecewise=piecewise(cubic)), cubic.roots(extrapolate=False))
    compare("CubicSpline.solve", roots(piecewise=piecewise(cubic), level=0.25), cubic.solve(0.25, extrapolate=False))
    compare("extrema", roots(piecewise=piecewise(cubic), derivative=1), cubic.derivative().roots(extrapolate=False))
    compare("extrapolated, as SciPy does by default", roots(piecewise=piecewise(cubic), extrapolate=True), np.sort(cubic.roots()))

    # The service can also interpolate the samples itself.
    natural = CubicSpline(x, y, bc_type="natural")
    for method, interpolant in [("cubic", cubic), ("natural", natural), ("pchip", PchipInterpolator(x, y))]:
        compare(f"samples, {method}", roots(samples={"x": x, "y": y, "method": method}), interpolant.roots(extrapolate=False))

    # sproot takes cubics only, so SciPy goes through PPoly for a quintic.
    quintic: BSpline = make_interp_spline(x, y, k=5)
    compare("a quintic BSpline", roots(bspline=bspline(*quintic.tck)), PPoly.from_spline(quintic).roots(extrapolate=False))
    points = np.linspace(x[0], x[-1], 50)
    table = post("/v1/splines/evaluate", bspline=bspline(*quintic.tck), x=points, derivatives=2)
    compare("its values and derivatives", [table["values"], *table["derivatives"]], [quintic(points, nu) for nu in range(3)])

    # Here the expected answer comes from the mathematics, as SciPy reports no multiplicities.
    tangent = PPoly([[1], [-0.6], [0.09]], [0, 1])
    found = post("/v1/roots", piecewise=piecewise(tangent))["roots"]
    compare("(x - 0.3)^2 has one double root", [[root["x"], root["multiplicity"]] for root in found], [[0.3, 2]])
    print(f"    SciPy gives {tangent.roots().tolist()}")


if __name__ == "__main__":
    main()
