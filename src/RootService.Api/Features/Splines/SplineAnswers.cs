using RootService.Api.Pipeline.Operations;
using RootService.Api.Pipeline.Problems;
using RootService.Api.Pipeline.Settings;
using RootService.Domain;

namespace RootService.Api.Features.Splines;

/// <summary>
/// Answers the toolbox's requests. Each first checks, from sizes alone, that its work and its answer are within the limits.
/// </summary>
internal static class SplineAnswers
{
    /// <summary>A number of an answer, as a double and as text with its share of the names.</summary>
    private const long BytesOfNumber = 44;

    /// <summary>The work copies the spline a few times. The answer is expected apart, from its own size.</summary>
    public static Footprint Footprint => Footprint.Default with { Working = 24 };

    public static EvaluateResponse Evaluate(EvaluateRequest request, OperationContext context)
    {
        GivenSpline spline = request.ToSpline();
        if (request.Extrapolate && spline.Rational is not null)
        {
            throw RefusalException.Invalid(
                "extrapolate",
                "Found extrapolate with weights. Continued outward the denominator can reach zero; expected one or the other.");
        }

        long numbers = request.X.Length * (request.Derivatives + 1L);
        double work = (double)numbers * spline.Order * spline.Order * spline.Layers;
        CheckCost(context, "x", numbers, work, "points × (derivatives + 1) × (degree + 1)²");
        bool fromLeft = request.Side == Side.Left;
        double[][] rows = spline.Apply(
            plain => plain.Tabulate(request.X, request.Derivatives, fromLeft, request.Extrapolate, context.Cancellation),
            rational => rational.Tabulate(request.X, request.Derivatives, fromLeft, context.Cancellation));
        return new() { Values = rows[0], Derivatives = rows[1..], Warnings = spline.Function.Warnings };
    }

    public static SplineResponse Derivative(DerivativeRequest request, OperationContext context)
    {
        GivenSpline spline = request.ToSpline();
        int order = request.Order ?? 1;
        CheckCost(context, spline.Field, 2 * spline.Count, spline.Count * Math.Min(order, spline.Order), "coefficients × order");
        return Respond(spline, spline.Apply(
            plain => plain.Derivative(order, context.Cancellation),
            _ => throw spline.RefuseWeights(
                "Found weights; expected none, as a rational function's derivative is no spline of lower degree. "
                + "/v1/splines/evaluate gives its values, and the option derivative of /v1/roots its zeros.")));
    }

    public static SplineResponse InsertKnots(InsertKnotsRequest request, OperationContext context)
    {
        GivenSpline spline = request.ToSpline();
        long added = request.Insert.Length;
        CheckCost(
            context,
            "insert",
            (spline.Count + added) * (spline.Layers + 1),
            added * spline.Order * spline.Layers,
            "new knots × (degree + 1)");
        return Respond(spline, spline.Apply<RealFunction>(
            plain => plain.InsertKnots(request.Insert, context.Cancellation),
            rational => rational.InsertKnots(request.Insert, context.Cancellation)));
    }

    public static ToBezierResponse ToBezier(ToBezierRequest request, OperationContext context)
    {
        GivenSpline spline = request.ToSpline();
        long pieces = spline.Function.GetBreakpoints().Length - 1, perPiece = spline.Order * spline.Layers;
        CheckCost(
            context, spline.Field, pieces * (perPiece + 2), (double)pieces * perPiece * spline.Order, "pieces × (degree + 1)²");
        return new()
        {
            Pieces = spline.Apply(
                plain => PackedPieces.Of(spline, (int)pieces, plain.EnumerateBezier(context.Cancellation)),
                rational => PackedPieces.Of(spline, (int)pieces, rational.EnumerateBezier(context.Cancellation))),
            Warnings = spline.Function.Warnings,
        };
    }

    public static SplineResponse FromPolynomial(FromPolynomialRequest request, OperationContext context)
    {
        double work = (double)request.Knots.Length * request.Degree * request.Coefficients.Length;
        CheckCost(context, "knots", 2L * request.Knots.Length, work, "knots × degree × coefficients");
        ReadOnlySpan<double> ascending = new Polynomial(request.Coefficients, request.Order).Coefficients;
        BSpline spline = SplineFactory.FromPolynomial(ascending, request.Degree, request.Knots, context.Cancellation);
        return Respond(new GivenSpline("bspline", spline), spline);
    }

    public static AnalyzeResponse Analyze(AnalyzeRequest request, OperationContext context)
    {
        GivenSpline spline = request.ToSpline();
        long knots = spline.Function.GetBreakpoints().Length - 2;
        CheckCost(
            context,
            spline.Field,
            (2 * spline.Count) + (4 * knots),
            (double)knots * spline.Order * spline.Order,
            "knots × (degree + 1)²");
        SplineAnalysis analysis = spline.Apply(
            plain => plain.Analyze(request.Level, context.Cancellation),
            rational => rational.Analyze(request.Level, context.Cancellation));
        return new(analysis) { Warnings = spline.Function.Warnings };
    }

    private static SplineResponse Respond(GivenSpline given, RealFunction result) =>
        new() { Bspline = ComputedSpline.From(given with { Function = result }), Warnings = given.Function.Warnings };

    private static void CheckCost(OperationContext context, string field, long numbers, double steps, string formula)
    {
        Limits limits = context.Limits;
        if (steps > limits.MaxWorkSteps)
        {
            throw RefusalException.OverLimit(
                field, $"{(long)steps} steps of work, {formula}", limits.MaxWorkSteps, nameof(Limits.MaxWorkSteps));
        }

        if (numbers > limits.MaxOutputNumbers)
        {
            throw RefusalException.OverLimit(
                field, $"an answer of {numbers} numbers", limits.MaxOutputNumbers, nameof(Limits.MaxOutputNumbers));
        }

        context.Memory.Expect(BytesOfNumber * numbers);
    }
}
