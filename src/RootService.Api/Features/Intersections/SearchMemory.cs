using RootService.Domain;

namespace RootService.Api.Features.Intersections;

/// <summary>The memory that curves against curves may take. Unlike that of other questions, it outgrows the request.</summary>
internal static class SearchMemory
{
    /// <summary>A result with its text, or a span in double-double for each of its control points.</summary>
    private const double ResultBytes = 400, ControlPointBytes = 100;

    /// <summary>The search keeps the spans of so many curves at a time, and so many of each.</summary>
    private const int KeptCurves = 128, KeptSpans = 1 << 15;

    public static double Of(NurbsCurve[] curves, int mostResults)
    {
        double degrees = 0, allSpans = 0, largest = 0;
        foreach (NurbsCurve curve in curves)
        {
            int spans = curve.Points.Length - curve.Degree;
            double kept = Math.Min(spans, KeptSpans) * (curve.Degree + 1) * ControlPointBytes;
            degrees += (double)spans * Math.Max(curve.Degree, 1);
            (allSpans, largest) = (allSpans + kept, Math.Max(largest, kept));
        }

        // By Bézout, two spans meet at most as often as the product of their degrees.
        return (Math.Min(degrees * degrees / 2, mostResults) * ResultBytes) + Math.Min(allSpans, KeptCurves * largest);
    }
}
