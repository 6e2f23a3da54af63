using RootService.Domain.Beziers;
using RootService.Domain.Numerics;
using RootService.Domain.Solvers.Certified.Scan;
using RootService.Domain.Splines;

namespace RootService.Domain.Solvers.Certified.Stretches;

/// <summary>
/// One piece in ball or exact arithmetic: the Bézier coefficients of each derivative and of its band, worked out when
/// first asked for. A derivative and its band share a positive factor, which no sign depends on.
/// </summary>
internal sealed class PieceDerivatives<T>
    where T : struct, IScalar<T>
{
    private const int ValueRow = 0, RoundingRow = 1, FirstBezierRow = 2;

    private readonly Rows<T> rows = new();
    private readonly Rows<Banded<T>> loaded = new();
    private readonly Rows<double> knotRow = new();
    private CancellationToken cancellation;
    private int ordersKnown;

    public int Degree { get; private set; }

    public Place Place { get; private set; }

    /// <summary>What the formula says of the piece that is loaded.</summary>
    public FormulaSpan Origin { get; set; }

    /// <summary>True under a positive tolerance.</summary>
    public bool HasAllowance
    {
        get
        {
            foreach (Banded<T> coefficient in Coefficients)
            {
                if (T.SignOf(coefficient.Allowance) != 0)
                    return true;
            }

            return false;
        }
    }

    /// <summary>The d + 1 B-spline coefficients of the span.</summary>
    public ReadOnlySpan<Banded<T>> Coefficients => loaded.Get(0, Degree + 1);

    public void Load<TSpline>(scoped ref TSpline spline, Place place, CancellationToken token)
        where TSpline : ISplineSource, allows ref struct
    {
        (Degree, Place) = (spline.Degree, place);
        cancellation = token;
        ordersKnown = 0;
        spline.Load(place.Span - Degree, loaded.Get(0, Degree + 1));
        spline.Knots.Slice(place.Span - Degree, (2 * Degree) + 2).CopyTo(knotRow.Get(0, (2 * Degree) + 2));
    }

    public ReadOnlySpan<T> Value(int order) => BezierRow(order, 0);

    public ReadOnlySpan<T> Band(int order) => BezierRow(order, 1);

    private Span<T> BezierRow(int order, int offset)
    {
        for (; ordersKnown <= order; ordersKnown++)
            Compute(ordersKnown);
        return rows.Get(FirstBezierRow + (2 * order) + offset, Degree - order + 1);
    }

    private void Compute(int order)
    {
        int degree = Degree - order;
        Span<T> values = rows.Get(ValueRow, Degree + 1), roundings = rows.Get(RoundingRow, Degree + 1);
        Span<T> bezier = rows.Get(FirstBezierRow + (2 * order), degree + 1);
        Span<T> band = rows.Get(FirstBezierRow + (2 * order) + 1, degree + 1);
        ReadOnlySpan<double> knots = knotRow.Get(0, (2 * Degree) + 2);
        if (order == 0)
        {
            ReadOnlySpan<Banded<T>> coefficients = Coefficients;
            for (int i = 0; i <= degree; i++)
            {
                (values[i], roundings[i], T allowance) = coefficients[i];
                band[i] = roundings[i] + allowance;
            }
        }
        else
        {
            Differentiate(values, roundings, knots[order..^order]);
            roundings[..(degree + 1)].CopyTo(band);
            Origin.RestateBand(order, band);
        }

        values[..(degree + 1)].CopyTo(bezier);
        SpanToBezier.Convert(knots[order..^order], Place.Range, bezier, band, cancellation);
    }

    /// <summary>
    /// The differentiation formula, for the band too. Widths are relative to the span's, against overflow.
    /// </summary>
    private void Differentiate(Span<T> values, Span<T> roundings, ReadOnlySpan<double> knots)
    {
        int degree = knots.Length / 2;
        bool isDifferentiable = Origin.HasDifferentiableBand;
        for (int i = 0; i < degree; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            values[i] = values[i + 1] - values[i];
            roundings[i] = isDifferentiable ? T.Abs(roundings[i + 1] - roundings[i]) : roundings[i + 1] + roundings[i];
            if (knots[i] == knots[degree - 1] && knots[degree + i] == knots[degree])
                continue;
            T factor = T.Ratio(knots[degree], knots[degree - 1], knots[degree + i], knots[i]);
            (values[i], roundings[i]) = (values[i] * factor, roundings[i] * factor);
        }
    }
}
