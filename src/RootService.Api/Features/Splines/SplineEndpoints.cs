using RootService.Api.Pipeline;
using RootService.Api.Pipeline.Operations;

namespace RootService.Api.Features.Splines;

internal static class SplineEndpoints
{
    private const string Tag = "Splines";

    private const string Cubic = """
        "bspline": { "degree": 3, "knots": [0, 0, 0, 0, 1, 3, 5, 5, 5, 5], "coefficients": [-1, 2, 3, -2, -1, 2] }
        """;

    public static void MapSplines(this IEndpointRouteBuilder routes)
    {
        routes.MapOperation(new Operation<EvaluateRequest, EvaluateResponse>
        {
            Route = "/splines/evaluate",
            Name = "evaluateSpline",
            Tag = Tag,
            Summary = "Values and derivatives at many points",
            Description = "Runs de Boor's algorithm at each point. At a knot, `side` chooses the piece.",
            Examples =
            [
                new(
                    "cubic",
                    "A cubic and its first two derivatives",
                    $$"""{ {{Cubic}}, "x": [0, 1, 2.5, 5], "derivatives": 2 }"""),
                new("rational", "(1 − x²) / (1 + x²), written with weights", """
                    { "bernstein": { "coefficients": [1, 1, 0], "weights": [1, 1, 2] }, "x": [0, 0.5, 1] }
                    """),
            ],
            Footprint = SplineAnswers.Footprint,
            Answer = SplineAnswers.Evaluate,
        });
        routes.MapOperation(new Operation<DerivativeRequest, SplineResponse>
        {
            Route = "/splines/derivative",
            Name = "differentiateSpline",
            Tag = Tag,
            Summary = "The derivative as a spline",
            Description = "Returns a spline of lower degree on the same domain. Across a jump it is taken piece by piece.",
            Examples = [new("cubic", "The derivative of a cubic", $$"""{ {{Cubic}} }""")],
            Footprint = SplineAnswers.Footprint,
            Answer = SplineAnswers.Derivative,
        });
        routes.MapOperation(new Operation<InsertKnotsRequest, SplineResponse>
        {
            Route = "/splines/insert-knots",
            Name = "insertKnots",
            Tag = Tag,
            Summary = "The same function on more knots",
            Description = "Inserts each knot by Boehm's rule. No knot may end up more than degree + 1 times.",
            Examples =
            [
                new("threefold", "Inserting 2 three times makes f(2) a coefficient", $$"""{ {{Cubic}}, "insert": [2, 2, 2] }"""),
            ],
            Footprint = SplineAnswers.Footprint,
            Answer = SplineAnswers.InsertKnots,
        });
        routes.MapOperation(new Operation<ToBezierRequest, ToBezierResponse>
        {
            Route = "/splines/to-bezier",
            Name = "splineToBezier",
            Tag = Tag,
            Summary = "Split a spline into Bézier pieces",
            Description = "Returns a piece for each span of some width. Each can be posted again as `bernstein`.",
            Examples = [new("cubic", "A cubic with three pieces", $$"""{ {{Cubic}} }""")],
            Footprint = SplineAnswers.Footprint,
            Answer = SplineAnswers.ToBezier,
        });
        routes.MapOperation(new Operation<FromPolynomialRequest, SplineResponse>
        {
            Route = "/splines/from-polynomial",
            Name = "splineFromPolynomial",
            Tag = Tag,
            Summary = "Write a polynomial on given knots",
            Description = "Returns the B-spline coefficients of a polynomial, by Marsden's identity, each within an ulp.",
            Examples =
            [
                new(
                    "parabola",
                    "x² − 2 as a quadratic spline",
                    """{ "coefficients": [-2, 0, 1], "degree": 2, "knots": [0, 0, 0, 1, 2, 2, 2] }"""),
            ],
            Footprint = SplineAnswers.Footprint,
            Answer = SplineAnswers.FromPolynomial,
        });
        routes.MapOperation(new Operation<AnalyzeRequest, AnalyzeResponse>
        {
            Route = "/splines/analyze",
            Name = "analyzeSpline",
            Tag = Tag,
            Summary = "What the coefficients tell without solving",
            Description =
                "Returns the domain, the continuity at each knot, connectedness, the control polygon, its sign changes, "
                + "and the intervals in which roots can lie.",
            Examples =
            [
                new("cubic", "A cubic with three sign changes", $$"""{ {{Cubic}} }"""),
                new("wang-wu", "Wang and Wu's Example 4.1", """
                    {
                      "bspline": {
                        "degree": 3, "knots": [0, 1, 2, 3, 4, 5, 6, 7, 8, 9], "coefficients": [12, -2, 1, 0, 1, -1],
                        "fullSupport": true
                      }
                    }
                    """),
            ],
            Footprint = SplineAnswers.Footprint,
            Answer = SplineAnswers.Analyze,
        });
    }
}
