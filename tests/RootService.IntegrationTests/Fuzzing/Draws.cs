namespace RootService.IntegrationTests.Fuzzing;

/// <summary>Random choices that favour the awkward: repeated knots, timestamps, neighbouring doubles, extreme scales.</summary>
internal static class Draws
{
    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];

    public static bool OneIn(this Random random, int odds) => random.Next(odds) == 0;

    public static double Between(this Random random, double low, double high) => double.Lerp(low, high, random.NextDouble());

    public static T[] Many<T>(int count, Func<T> draw) => [.. Enumerable.Range(0, count).Select(_ => draw())];

    /// <summary>The knots of a spline with some spans, clamped or not. With jumps, a knot may count d + 1 times.</summary>
    public static double[] Knots(this Random random, int degree, int count, bool jumps)
    {
        double at = random.Pick(0, 0, -2, 1.7e9), scale = random.Pick(1, 1, 1, 1, Math.ScaleB(1, -200), Math.ScaleB(1, 200));
        bool even = random.OneIn(2);
        List<double> knots = [];
        while (knots.Count < count + degree + 1)
        {
            knots.AddRange(Enumerable.Repeat(at * scale, random.OneIn(2) ? 1 : random.Next(1, degree + (jumps ? 2 : 1))));
            at = even ? at + 1 : random.OneIn(8) && at != 0 ? Math.BitIncrement(at) : at + 0.01 + random.NextDouble();
        }

        return knots[degree] < knots[count] ? [.. knots.Take(count + degree + 1)] : random.Knots(degree, count, jumps);
    }

    /// <summary>
    /// Ascending numbers: evenly spaced, a little uneven, or with gaps over four orders of magnitude. Two may nearly coincide.
    /// </summary>
    public static double[] Breaks(this Random random, int count)
    {
        double unit = random.Pick(1, 1, 0.5, 0.1, 3), at = random.Pick(0, -1, -3, 10, 1.7e9) * unit;
        Func<double> gap = random.Pick<Func<double>>(
            () => 1, () => random.Next(1, 5), () => random.Between(0.2, 1), () => Math.Pow(10, random.Between(-2, 2)));
        double[] breaks = [at, .. Many(count - 1, () => at += gap() * unit)];
        if (count > 2 && random.OneIn(8) && random.Next(1, count) is var close && Math.Abs(at) < 1000)
            breaks[close] = breaks[close - 1] + unit * Math.Pow(10, random.Between(-9, -5));
        return breaks;
    }

    /// <summary>Breaks about 1 apart, one of which is a crowd of up to seven, from a few doubles to a thousandth apart.</summary>
    public static double[] CrowdedBreaks(this Random random, out double[] crowd)
    {
        double centre = random.Pick(0, 1, 0.3), at = centre, least = random.Between(-15.5, -3);
        double most = random.OneIn(3) ? -3 : least;
        double Gap() => Math.Pow(10, random.Between(least, most)) * random.Between(0.5, 1);
        crowd = [centre, .. Many(random.Pick(1, 1, 1, 2, 2, 3, 6), () => at = Math.Max(at + Gap(), Math.BitIncrement(at)))];
        IEnumerable<double> Beyond(double step) => Enumerable.Range(1, random.Next(1, 3)).Select(i => centre + i * step);
        return [.. Beyond(-0.9).Concat(crowd).Concat(Beyond(1.1)).Order()];
    }

    /// <summary>A plain grid, to which some pairs and triples of x are added, from one double to a thousandth apart.</summary>
    public static double[] PairedBreaks(this Random random, int count)
    {
        double start = random.Pick(0, 0, 0, -1, 0.3, 1000), step = random.Pick(1, 0.2, 1.0 / 15);
        SortedSet<double> breaks = [.. Enumerable.Range(0, count).Select(i => start + i * step)];
        for (int crowds = random.Next(1, 4); crowds > 0; crowds--)
        {
            double at = random.OneIn(3) ? random.Pick(breaks.Min, breaks.Max) : random.Pick([.. breaks]);
            double side = random.Pick(-1, 1);
            for (int added = random.Pick(1, 1, 2); added > 0; added--)
            {
                double ulp = Math.BitIncrement(Math.Max(Math.Abs(at), step)) - Math.Max(Math.Abs(at), step);
                breaks.Add(at += side * Math.Max(ulp, random.OneIn(4) ? 0 : Math.Pow(10, random.Between(-16, -3))));
            }
        }

        return [.. breaks];
    }

    public static double[] Coefficients(this Random random, int count, params double[] scales)
    {
        double scale = random.Pick(scales);
        Func<double> draw = random.Pick<Func<double>>(
            () => random.Next(-2, 3),
            () => random.Next(-1, 2),
            () => random.Between(-1, 1),
            () => random.Pick(-1, 0, 1) * Math.Pow(10, -random.Next(20)));
        return Many(count, () => draw() * scale);
    }

    /// <summary>Ordinary weights, or some that range over 40 orders of magnitude.</summary>
    public static double[] Weights(this Random random, int count) => Many(count, random.Pick<Func<double>>(
        () => random.Pick(1, 1, 2, 0.5, Math.Sqrt(0.5)),
        () => random.Between(0.3, 3),
        () => random.Pick(1, 1, 1e-6, 1e16, 1e20, 1e-20),
        () => Math.Pow(10, random.Between(-20, 20))));

    /// <summary>Sometimes a part of the domain, whose ends may be knots.</summary>
    public static double[]? Interval(this Random random, double[] breaks)
    {
        double Draw(int span) => double.Lerp(breaks[span], breaks[span + 1], random.Next(5) / 4.0);
        double[] ends = [.. Many(2, () => Math.Clamp(Draw(random.Next(breaks.Length - 1)), breaks[0], breaks[^1])).Order()];
        return random.OneIn(4) && ends[0] < ends[1] ? ends : null;
    }

    /// <summary>Absent, zero, or a share of some size.</summary>
    public static double? Tolerance(this Random random, double size) =>
        random.Pick<double?>(null, null, null, 0, 0, Math.Abs(size) * random.Pick(1e-9, 1e-3, 0.5));
}
