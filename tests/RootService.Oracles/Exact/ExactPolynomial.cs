using System.Numerics;

namespace RootService.Oracles;

/// <summary>A polynomial in power form, lowest power first: whole numbers over one positive divisor.</summary>
internal sealed class ExactPolynomial
{
    public static readonly ExactPolynomial Zero = new([], 1);
    public static readonly ExactPolynomial X = new([0, 1], 1);

    private readonly BigInteger[] terms;
    private readonly BigInteger divisor;

    public ExactPolynomial(BigInteger[] terms, BigInteger divisor)
    {
        this.terms = terms[..(Array.FindLastIndex(terms, term => !term.IsZero) + 1)];
        this.divisor = IsZero ? 1 : divisor;
    }

    public bool IsZero => terms.Length == 0;

    /// <summary>−1 for the zero polynomial.</summary>
    public int Degree => terms.Length - 1;

    /// <summary>The coefficients, times a positive number that makes them whole.</summary>
    public ReadOnlySpan<BigInteger> WholeTerms => terms;

    public ExactPolynomial Slope => field ??= new([.. terms.Skip(1).Select((term, i) => term * (i + 1))], divisor);

    public Fraction this[int power] => power < terms.Length ? new Fraction(terms[power], divisor) : 0;

    public static implicit operator ExactPolynomial(Fraction constant) => new([constant.Top], constant.Bottom);

    public static implicit operator ExactPolynomial(double constant) => (Fraction)constant;

    public static ExactPolynomial operator -(ExactPolynomial p) => new([.. p.terms.Select(term => -term)], p.divisor);

    public static ExactPolynomial operator -(ExactPolynomial p, ExactPolynomial q) => p + -q;

    public static ExactPolynomial operator +(ExactPolynomial p, ExactPolynomial q)
    {
        var ratio = new Fraction(p.divisor, q.divisor);
        var sum = new BigInteger[Math.Max(p.terms.Length, q.terms.Length)];
        for (int i = 0; i < p.terms.Length; i++)
            sum[i] = ratio.TimesBottom(p.terms[i]);
        for (int i = 0; i < q.terms.Length; i++)
            sum[i] += q.terms[i] * ratio.Top;
        return new(sum, p.divisor * ratio.Bottom);
    }

    public static ExactPolynomial operator *(ExactPolynomial p, ExactPolynomial q)
    {
        var product = new BigInteger[p.terms.Length + q.terms.Length];
        for (int i = 0; i < p.terms.Length; i++)
        {
            for (int j = 0; j < q.terms.Length; j++)
                product[i + j] += p.terms[i] * q.terms[j];
        }

        return new(product, p.divisor * q.divisor);
    }

    public static ExactPolynomial Of(IEnumerable<Fraction> ascending) =>
        ascending.Reverse().Aggregate(Zero, (sum, term) => sum * X + term);

    public static ExactPolynomial Sum(IEnumerable<ExactPolynomial> parts) => parts.Aggregate(Zero, (sum, part) => sum + part);

    public static ExactPolynomial WithZeros(IEnumerable<Fraction> zeros) =>
        zeros.Aggregate((ExactPolynomial)1, (product, zero) => product * (X - zero));

    /// <summary>The polynomial with these Bernstein coefficients on [a, b].</summary>
    public static ExactPolynomial OfBernstein(Fraction[] coefficients, Fraction a, Fraction b)
    {
        ExactPolynomial[] row = [.. coefficients.Select(c => (ExactPolynomial)c)];
        for (int last = row.Length - 1; last > 0; last--)
        {
            for (int i = 0; i < last; i++)
                row[i] += (row[i + 1] - row[i]) * X;
        }

        return row[0].After((X - a) * (1 / (b - a)));
    }

    /// <summary>The Bernstein coefficients of the given degree on [a, b].</summary>
    public Fraction[] Bernstein(int degree, Fraction a, Fraction b)
    {
        ExactPolynomial local = After(X * (b - a) + a);
        var row = new Fraction[degree + 1];
        Fraction binomial = 1;
        for (int k = 0; k <= degree; k++)
        {
            row[k] = local[k] / binomial;
            binomial = binomial * (degree - k) / (k + 1);
        }

        for (int round = 1; round <= degree; round++)
        {
            for (int k = degree; k >= round; k--)
                row[k] += row[k - 1];
        }

        return row;
    }

    /// <summary>The polynomials times one number, which makes all their coefficients whole.</summary>
    public static ExactPolynomial[] WholeMultiples(ExactPolynomial[] all)
    {
        BigInteger common = Sum(all.Select(p => new ExactPolynomial([1], p.divisor))).divisor;
        BigInteger[][] whole = [.. all.Select(p => p.terms.Select(term => term * (common / p.divisor)).ToArray())];
        BigInteger content = whole.SelectMany(terms => terms).Aggregate(BigInteger.Zero, BigInteger.GreatestCommonDivisor);
        return [.. whole.Select(terms => new ExactPolynomial([.. terms.Select(term => term / content)], 1))];
    }

    public ExactPolynomial Truncated(int degree) => new([.. terms.Take(degree + 1)], divisor);

    public ExactPolynomial Derivative(int order) => order == 0 ? this : Slope.Derivative(order - 1);

    /// <summary>The composition p(inner(x)).</summary>
    public ExactPolynomial After(ExactPolynomial inner)
    {
        ExactPolynomial whole = Zero, wholeInner = new(inner.terms, 1);
        var unit = new Fraction(1, inner.divisor);
        for (int i = Degree; i >= 0; i--)
        {
            BigInteger[] product = (whole * wholeInner).terms;
            whole = new([product.FirstOrDefault() + unit.TimesBottom(terms[i], Degree - i), .. product.Skip(1)], 1);
        }

        return new(whole.terms, unit.TimesBottom(divisor, Math.Max(Degree, 0)));
    }

    public Fraction At(Fraction x) => IsZero ? 0 : new Fraction(WholeValueAt(x), x.TimesBottom(divisor, Degree));

    /// <summary>This polynomial over another at x, to about so many leading bits.</summary>
    public Fraction Ratio(ExactPolynomial other, Fraction x, int bits) => IsZero ? 0 : Fraction.Quotient(
        x.TimesBottom(WholeValueAt(x) * other.divisor, Math.Max(other.Degree - Degree, 0)),
        x.TimesBottom(other.WholeValueAt(x) * divisor, Math.Max(Degree - other.Degree, 0)),
        bits);

    public int SignAt(Fraction x) => WholeValueAt(x).Sign;

    /// <summary>The value of <see cref="WholeTerms"/> at x, times x's denominator to the power of the degree.</summary>
    public BigInteger WholeValueAt(Fraction x)
    {
        BigInteger sum = 0;
        for (int i = Degree; i >= 0; i--)
            sum = sum * x.Top + x.TimesBottom(terms[i], Degree - i);
        return sum;
    }

    /// <summary>The sign just to the left (side −1) or right (side 1) of x.</summary>
    public int SignBeside(Fraction x, int side) =>
        IsZero ? 0 : SignAt(x) is not 0 and var sign ? sign : side * Slope.SignBeside(x, side);

    /// <summary>The positive multiple with the smallest whole coefficients.</summary>
    public ExactPolynomial Primitive()
    {
        BigInteger content = terms.Aggregate(BigInteger.Zero, BigInteger.GreatestCommonDivisor);
        return new([.. terms.Select(term => term / content)], 1);
    }

    /// <summary>The quotient by a factor of this polynomial.</summary>
    public ExactPolynomial Over(ExactPolynomial factor)
    {
        // By Gauss's lemma, the quotient by a primitive factor has whole coefficients.
        BigInteger[] by = factor.Primitive().terms, rest = [.. terms];
        var quotient = new BigInteger[Math.Max(Degree - factor.Degree + 1, 0)];
        for (int i = quotient.Length - 1; i >= 0; i--)
        {
            quotient[i] = rest[i + factor.Degree] / by[^1];
            for (int j = 0; j < by.Length; j++)
                rest[i + j] -= quotient[i] * by[j];
        }

        return new ExactPolynomial(quotient, divisor) * (new Fraction(by[^1], 1) / factor[factor.Degree]);
    }
}
