using RootService.Api.Pipeline.Operations;

namespace RootService.Api.Features.Roots;

internal static class RootsExamples
{
    public static readonly Example[] All =
    [
        new("spline", "A quadratic spline that crosses zero, then touches it", """
            { "bspline": { "degree": 2, "knots": [0, 0, 0, 1, 2, 3, 3, 3], "coefficients": [-1, 2, 3, -1, 1] } }
            """),
        new("double-root", "(x − 0.3)² with rounded coefficients: one double root", """
            { "bernstein": { "coefficients": [0.09, -0.21, 0.49] } }
            """),
        new("level", "Where a cubic first reaches 2.5 between 1 and 4", """
            {
              "bspline": { "degree": 3, "knots": [0, 0, 0, 0, 2, 4, 4, 4, 4], "coefficients": [0, 1, 5, 1, 0] },
              "level": 2.5, "interval": [1, 4], "find": "first"
            }
            """),
        new("flat-and-jump", "A broken line with a root, a flat piece and a jump", """
            { "bspline": { "degree": 1, "knots": [0, 0, 1, 2, 3, 4, 4, 5, 5], "coefficients": [-1, 1, 0, 0, 1, -1, -2] } }
            """),
        new("exact", "Exact input: a triple root at 1/2", """
            { "bernstein": { "coefficients": [-1, 1, -1, 1] }, "tolerance": 0 }
            """),
        new("samples", "Where a cubic spline through measured points peaks", """
            { "samples": { "x": [0, 1, 2.5, 3, 4], "y": [0, 0.84, 0.6, 0.14, -0.76] }, "derivative": 1 }
            """),
        new("power", "All real roots of x³ − 3x + 2", """
            { "power": { "coefficients": [1, 0, -3, 2], "order": "descending" } }
            """),
        new("piecewise", "A SciPy PPoly, continued beyond its breaks", """
            {
              "piecewise": { "breaks": [0, 1, 2], "coefficients": [[-1, -1], [2, 0], [3, 4]], "layout": "columns" },
              "extrapolate": true
            }
            """),
        new("rational", "Where a quarter circle's x is 1/2, with Open CASCADE's knots", """
            {
              "bspline": {
                "degree": 2, "knots": [0, 1], "multiplicities": [3, 3],
                "coefficients": [1, 1, 0], "weights": [1, 0.7071067811865476, 1]
              },
              "level": 0.5
            }
            """),
        new("published-method", "Mørken and Reimers' knot insertion on their own cubic, step by step", """
            { "bernstein": { "coefficients": [-1, -1, 0.5, 0] }, "solver": "knot-insertion", "trace": true }
            """),
    ];

    public static readonly Example[] Batches =
    [
        new("common", "One spline in common, at three levels", """
            {
              "common": { "bspline": { "degree": 3, "knots": [0, 0, 0, 0, 2, 4, 4, 4, 4], "coefficients": [0, 1, 5, 1, 0] } },
              "requests": [{ "id": "low", "level": 1 }, { "id": "peak", "level": 3 }, { "id": "above", "level": 4 }]
            }
            """),
    ];
}
