namespace RootService.Oracles;

/// <summary>The slopes of each interpolant at its samples, from its definition, in exact arithmetic.</summary>
internal sealed class ExactSlopes
{
    private readonly Fraction[] widths, secants;
    private readonly int last;

    private ExactSlopes(Fraction[] x, Fraction[] y)
    {
        last = x.Length - 1;
        widths = [.. x.Zip(x.Skip(1), (a, b) => b - a)];
        secants = [.. widths.Select((width, i) => (y[i + 1] - y[i]) / width)];
    }

    public static Fraction[] Of(string method, Fraction[] x, Fraction[] y)
    {
        var fit = new ExactSlopes(x, y);
        return method switch
        {
            _ when x.Length == 2 => [fit.secants[0], fit.secants[0]],
            "pchip" => [.. x.Select((_, i) => fit.Monotone(i))],
            "akima" => fit.Akima(),
            _ => fit.Spline(method),
        };
    }

    private static Fraction MonotoneEnd(Fraction width, Fraction nextWidth, Fraction secant, Fraction nextSecant)
    {
        Fraction parabola = secant + (secant - nextSecant) * width / (width + nextWidth);
        if (parabola.Sign != secant.Sign)
            return 0;
        return secant.Sign != nextSecant.Sign && parabola.Abs() > secant.Abs() * 3 ? secant * 3 : parabola;
    }

    private Fraction Monotone(int i)
    {
        if (i == 0)
            return MonotoneEnd(widths[0], widths[1], secants[0], secants[1]);
        if (i == last)
            return MonotoneEnd(widths[^1], widths[^2], secants[^1], secants[^2]);
        if (secants[i - 1].Sign * secants[i].Sign <= 0)
            return 0;
        Fraction before = widths[i] * 2 + widths[i - 1], after = widths[i] + widths[i - 1] * 2;
        return (before + after) / (before / secants[i - 1] + after / secants[i]);
    }

    /// <summary>Weights up to a billionth of the turn at the sample count as none.</summary>
    private Fraction[] Akima()
    {
        List<Fraction> m = [.. secants];
        for (int added = 0; added < 2; added++)
            m = [m[0] * 2 - m[1], .. m, m[^1] * 2 - m[^2]];
        Fraction[] changes = [.. m.Zip(m.Skip(1), (a, b) => (b - a).Abs())];
        Fraction[] totals = [.. changes.Zip(changes.Skip(2), (a, b) => a + b)];
        return [.. totals.Select((total, i) => total > changes[i + 1] * 1e-9
            ? (changes[i + 2] * m[i + 1] + changes[i] * m[i + 2]) / total
            : (m[i + 1] + m[i + 2]) / 2)];
    }

    private Fraction[] Spline(string method)
    {
        IEnumerable<LinearForm> smooth = Enumerable.Range(1, last - 1).Select(i => BendAtEnd(i - 1) - BendAtStart(i));
        LinearForm[] ends = method switch
        {
            "natural" => [BendAtStart(0), BendAtEnd(last - 1)],
            "periodic" => [BendAtStart(0) - BendAtEnd(last - 1), Slope(0) - Slope(last)],
            _ when last == 2 => [ThirdDerivative(0), ThirdDerivative(1)],
            _ => [ThirdDerivative(0) - ThirdDerivative(1), ThirdDerivative(last - 2) - ThirdDerivative(last - 1)],
        };
        return LinearForm.Solve([ends[0], .. smooth, ends[1]])!;
    }

    private LinearForm Slope(int i) => LinearForm.Unknown(i, last + 1);

    private LinearForm BendAtStart(int i) => (Slope(i) * -4 - Slope(i + 1) * 2 + secants[i] * 6) * (1 / widths[i]);

    private LinearForm BendAtEnd(int i) => (Slope(i + 1) * 4 - Slope(i) * -2 + secants[i] * -6) * (1 / widths[i]);

    private LinearForm ThirdDerivative(int i) => (BendAtEnd(i) - BendAtStart(i)) * (1 / widths[i]);
}
