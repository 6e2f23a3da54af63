using RootService.Domain.Forms.Breaks;
using RootService.Domain.Forms.Reductions;
using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Rays;

/// <summary>
/// f − level and its band on a half line, as polynomials in the distance s ≥ 0 from its origin, measured in units of
/// 2^<see cref="UnitExponent"/>. Only the constant term has an allowance.
/// </summary>
internal abstract class RayPolynomial(int degree, double origin, int direction, int unitExponent)
{
    private readonly List<Array> loaded = [];

    public int Degree { get; } = degree;

    public double Origin { get; } = origin;

    /// <summary>1 for the half line to the right, −1 for the one to the left.</summary>
    public int Direction { get; } = direction;

    public int UnitExponent { get; } = unitExponent;

    /// <summary>The first piece is no shorter than 2 to this power, in units.</summary>
    public abstract int ShortestPiece { get; }

    /// <summary>The terms, lowest power first. The caller leaves them as they are.</summary>
    public Banded<T>[] Terms<T>()
        where T : struct, IScalar<T>
    {
        if (loaded.Find(terms => terms is Banded<T>[]) is not Banded<T>[] found)
            loaded.Add(found = ComputeTerms<T>());
        return found;
    }

    /// <summary>The constant that a derivative's band has besides the band's own derivative. The order is 1 or more.</summary>
    public virtual T Floor<T>(int order)
        where T : struct, IScalar<T> => default;

    /// <summary>The distance of <paramref name="x"/>, divided by 2^<paramref name="exponent"/>.</summary>
    public T Distance<T>(double x, int exponent)
        where T : struct, IScalar<T> =>
        T.Scale(Direction > 0 ? T.From(x) - T.From(Origin) : T.From(Origin) - T.From(x), -UnitExponent - exponent);

    /// <summary>The base-2 logarithm of the distance of <paramref name="x"/>.</summary>
    public double LogDistance(double x) =>
        (double.IsFinite(x - Origin) ? Math.Log2(Math.Abs(x - Origin)) : Math.Log2(Math.Abs((x / 2) - (Origin / 2))) + 1)
        - UnitExponent;

    protected abstract Banded<T>[] ComputeTerms<T>()
        where T : struct, IScalar<T>;
}

/// <summary>A derivative of Σ a[i]·xⁱ on one side of zero, where the band 2^-48·Σ|a[i]·xⁱ| is a polynomial too.</summary>
internal sealed class PowerRay(double[] ascending, int direction, RootOptions options)
    : RayPolynomial(Math.Max(ascending.Length - 1 - options.Derivative, 0), 0, direction, 0)
{
    public override int ShortestPiece => int.MinValue;

    protected override Banded<T>[] ComputeTerms<T>()
    {
        var terms = new Banded<T>[Degree + 1];
        int order = options.Derivative;
        for (int i = 0; i < ascending.Length - order; i++)
        {
            T term = T.From(Direction < 0 && i % 2 == 1 ? -ascending[i + order] : ascending[i + order]);
            for (int factor = i + 1; factor <= i + order; factor++)
                term *= T.From(factor);
            terms[i] = new Banded<T>(term, T.From(Banded.RoundingShare(options.Tolerance)) * T.Abs(term), default);
        }

        terms[0] = new Banded<T>(terms[0].Value - T.From(options.Level), terms[0].Rounding, T.From(options.Tolerance ?? 0));
        return terms;
    }
}

/// <summary>The end piece of a clamped spline, continued outward: its Taylor terms, each with its derivative's band.</summary>
internal sealed class EndPieceRay(EndPiece piece, CancellationToken cancellation)
    : RayPolynomial(piece.Spline.Degree, piece.Knot, -piece.Side, Scalars.Exponent(piece.Width))
{
    public override int ShortestPiece => 0;

    protected override Banded<T>[] ComputeTerms<T>() => piece.Taylor<T>(piece.Load<T>(Degree + 1), UnitExponent, cancellation);
}

/// <summary>The end piece of pieces or samples, continued outward. Its band's terms go on too, and S stays constant.</summary>
internal sealed class EndOfPiecesRay(PieceChain chain, EndPiece piece, CancellationToken cancellation)
    : RayPolynomial(chain.Degree, piece.Knot, -piece.Side, Scalars.Exponent(piece.Width))
{
    public override int ShortestPiece => 0;

    public override T Floor<T>(int order) => chain.BreakBand<T>(Direction > 0 ? chain.Grid.Count : 0, order, UnitExponent);

    protected override Banded<T>[] ComputeTerms<T>()
    {
        T[] band = chain.TermsBand<T>(Direction > 0 ? chain.Grid.Count - 1 : 0);
        if (Direction > 0)
            Array.Reverse(band);
        Banded<T>[] terms = piece.Taylor<T>(piece.Load<T>(Degree + 1), UnitExponent, cancellation);
        Banded<T>[] ofBand = Array.ConvertAll(band, static each => new Banded<T>(each, default, default));
        ofBand = piece.Taylor<T>(ofBand, UnitExponent, cancellation);
        for (int i = 0; i <= Degree; i++)
            terms[i] = terms[i] with { Rounding = T.Abs(ofBand[i].Value) + (i == 0 ? Floor<T>(0) : default) };
        return terms;
    }
}
