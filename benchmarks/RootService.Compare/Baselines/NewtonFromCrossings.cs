namespace RootService.Compare.Baselines;

/// <summary>Newton's method from each zero of the control polygon. Nothing makes it find every root.</summary>
internal static class NewtonFromCrossings
{
    private const int MostSteps = 100;

    public static void FindRoots(ReadOnlySpan<double> polynomial, List<double> roots)
    {
        Bezier.AddRootsAtEnds(polynomial, roots);
        int index = 0;
        for (double t; !double.IsNaN(t = Bezier.NextCrossing(polynomial, ref index));)
        {
            for (int steps = 0; steps < MostSteps && t is >= 0 and <= 1; steps++)
            {
                (double value, double slope) = Bezier.Evaluate(polynomial, t);
                double step = value / slope;
                t -= step;
                if (Math.Abs(step) < Bezier.Tolerance)
                {
                    roots.Add(t);
                    break;
                }
            }
        }
    }
}
