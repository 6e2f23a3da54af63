namespace RootService.IntegrationTests.Fuzzing;

/// <summary>A polynomial in power form, lowest power first, whose zeros are counted by Sturm's theorem.</summary>
internal sealed class ExactPolynomial(IEnumerable<Fraction> coefficients)
{
    private readonly Fraction[] terms = [.. coefficients.Reverse().SkipWhile(term => term.Sign == 0).Reverse()];

    public bool IsZero => terms.Length == 0;

    public ExactPolynomial Derivative => new(terms.Skip(1).Select((term, i) => term * (i + 1)));

    /// <summary>The greatest common divisor with the derivative: the same zeros, each once less.</summary>
    private ExactPolynomial Repeated => Chain[^1];

    private List<ExactPolynomial> Chain => field ??= BuildChain();

    public Fraction At(Fraction x) => terms.Reverse().Aggregate((Fraction)0, (sum, term) => sum * x + term);

    /// <summary>The distinct zeros strictly between a and b.</summary>
    public int ZerosBetween(double a, double b) => a < b ? SignChanges(a, side: 1) - SignChanges(b, side: -1) : 0;

    /// <summary>The distinct zeros in the closed interval.</summary>
    public int ZerosWithin(double a, double b) => a <= b ? SignChanges(a, side: -1) - SignChanges(b, side: 1) : 0;

    public int ZerosWithMultiplicity(double a, double b) =>
        terms.Length < 2 ? 0 : ZerosWithin(a, b) + Repeated.ZerosWithMultiplicity(a, b);

    /// <summary>The sign just to the left (side −1) or right (side 1) of x.</summary>
    public int SignBeside(double x, int side) =>
        IsZero ? 0 : At(x).Sign is not 0 and var sign ? sign : side * Derivative.SignBeside(x, side);

    public static ExactPolynomial operator +(ExactPolynomial p, ExactPolynomial q) =>
        new(Enumerable.Range(0, Math.Max(p.terms.Length, q.terms.Length)).Select(i => p.Term(i) + q.Term(i)));

    public static ExactPolynomial operator *(ExactPolynomial p, Fraction factor) => new(p.terms.Select(term => term * factor));

    /// <summary>This polynomial times (x − zero).</summary>
    public ExactPolynomial WithZeroAt(Fraction zero) => Shifted(1) + this * -zero;

    private Fraction Term(int power) => power < terms.Length ? terms[power] : 0;

    private ExactPolynomial Shifted(int powers) => new(Enumerable.Repeat((Fraction)0, powers).Concat(terms));

    private int SignChanges(double x, int side)
    {
        int[] signs = [.. Chain.Select(link => link.SignBeside(x, side))];
        return signs.Zip(signs.Skip(1)).Count(pair => pair.First != pair.Second);
    }

    private List<ExactPolynomial> BuildChain()
    {
        List<ExactPolynomial> chain = [this];
        for (ExactPolynomial next = Derivative; !next.IsZero; next = chain[^2].Remainder(chain[^1]) * -1)
            chain.Add(next * (1 / next.terms[^1].Abs));
        return chain;
    }

    private ExactPolynomial Remainder(ExactPolynomial divisor)
    {
        ExactPolynomial rest = this;
        while (rest.terms.Length >= divisor.terms.Length)
            rest += divisor.Shifted(rest.terms.Length - divisor.terms.Length) * (-rest.terms[^1] / divisor.terms[^1]);
        return rest;
    }
}
