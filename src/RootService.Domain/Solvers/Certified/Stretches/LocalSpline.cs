namespace RootService.Domain.Certified;

/// <summary>
/// One piece in ball or exact arithmetic: the Bézier coefficients of each derivative and of its band, worked out when
/// first asked for. A derivative and its band share a positive factor, which no sign depends on.
/// </summary>
internal sealed class LocalSpline<T>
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

    /// <summary>The d + 1 B-spline coefficients of the span.</summary>
    public ReadOnlySpan<Banded<T>> Coefficients => loaded.Get(0, Degree + 1);

    public void Load<TSpline>(scoped ref TSpline spline, Place place, CancellationToken token)
        where TSpline : ISplineSource, allows ref struct
    {
        (Degree, Place, cancellation, ordersKnown) = (spline.Degree, place, token, 0);
        spline.Load(place.Span - Degree, loaded.Get(0, Degree + 1));
        spline.Knots.Slice(place.Span - Degree + 1, 2 * Degree).CopyTo(knotRow.Get(0, 2 * Degree));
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
        ReadOnlySpan<double> knots = knotRow.Get(0, 2 * Degree);
        if (order == 0)
        {
            ReadOnlySpan<Banded<T>> coefficients = Coefficients;
            for (int i = 0; i <= degree; i++)
            {
                (values[i], roundings[i], band[i]) =
                    (coefficients[i].Value, coefficients[i].Rounding, coefficients[i].Rounding + coefficients[i].Allowance);
            }
        }
        else
        {
            Differentiate(values, roundings, knots[(order - 1)..^(order - 1)]);
            roundings[..(degree + 1)].CopyTo(band);
        }

        values[..(degree + 1)].CopyTo(bezier);
        ToBezier(bezier, band, knots[order..^order]);
    }

    /// <summary>
    /// The differentiation formula, with sums for the band. Widths are relative to the span's, against overflow.
    /// </summary>
    private void Differentiate(Span<T> values, Span<T> roundings, ReadOnlySpan<double> knots)
    {
        int degree = knots.Length / 2;
        for (int i = 0; i < degree; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            (values[i], roundings[i]) = (values[i + 1] - values[i], roundings[i + 1] + roundings[i]);
            if (knots[i] == knots[degree - 1] && knots[degree + i] == knots[degree])
                continue;
            T factor = (T.From(knots[degree]) - T.From(knots[degree - 1])) / (T.From(knots[degree + i]) - T.From(knots[i]));
            (values[i], roundings[i]) = (values[i] * factor, roundings[i] * factor);
        }
    }

    /// <summary>Inserts the piece's start, then its end, until each stands d times.</summary>
    private void ToBezier(Span<T> values, Span<T> band, ReadOnlySpan<double> knots)
    {
        int degree = knots.Length / 2;
        (_, double start, double end) = Place;
        for (int level = 1; level <= degree; level++)
        {
            for (int i = 0; i <= degree - level && knots[i + level - 1] != start; i++)
                Insert(start, knots[i + level - 1], knots[degree + i], values[i..], band[i..], 0);
        }

        for (int level = 1; level <= degree; level++)
        {
            for (int i = degree; i >= level && knots[degree + i - level] != end; i--)
                Insert(end, start, knots[degree + i - level], values[(i - 1)..], band[(i - 1)..], 1);
        }
    }

    private void Insert(double x, double from, double to, Span<T> values, Span<T> band, int target)
    {
        cancellation.ThrowIfCancellationRequested();
        // Each weight is a quotient of its own, so that a small one keeps its relative accuracy.
        T width = T.From(to) - T.From(from);
        T first = (T.From(to) - T.From(x)) / width, second = (T.From(x) - T.From(from)) / width;
        values[target] = (values[0] * first) + (values[1] * second);
        band[target] = (band[0] * first) + (band[1] * second);
    }
}
