using System.Runtime.CompilerServices;
using RootService.Domain.Numerics;
using RootService.Domain.Solvers.Certified.Scan;
using RootService.Domain.Solvers.Certified.Stretches;

namespace RootService.Domain.Solvers.Certified;

/// <summary>
/// The one place where pieces meet. It joins fragments across knots into roots and zero intervals, and finds the jumps.
/// Pieces come from left to right; those that the scan dropped are left out. Adding 0.0 turns a −0 into 0.
/// </summary>
internal sealed partial class StretchJoiner(HardPieceSolver solver, Findings findings)
{
    private const int None = -1, Several = -2;

    private readonly Buffer<Fragment> parts = new();
    private readonly Buffer<Fragment> again = new();
    private Search search;
    private bool open;
    private int signBefore;

    /// <summary>The pieces that the open stretch covers.</summary>
    private Interval? covered;
    private double lastEnd;
    private int lastSign;

    public ref readonly Search Search => ref search;

    /// <summary>True once the open stretch is known to be a zero interval.</summary>
    public bool IsInZeroInterval { get; private set; }

    public void Begin(in Search wanted)
    {
        search = wanted;
        Leave(double.NaN, 0);
        Forget();
    }

    /// <summary>Lets go of the function, which an idle thread would otherwise keep alive.</summary>
    public void Release()
    {
        search = default;
        solver.Release();
        parts.Release();
        again.Release();
    }

    /// <summary>Starts a piece, on the side of the band given by <paramref name="sign"/>, or inside it for 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Enter<TSpline>(scoped ref TSpline spline, double start, int sign)
        where TSpline : ISplineSource, allows ref struct
    {
        if (open)
        {
            if (sign != 0)
                Close(ref spline, sign);
        }
        else if (sign == 0)
        {
            (open, signBefore) = (true, start == lastEnd ? lastSign : 0);
        }
        else if (sign == -lastSign && start == lastEnd)
        {
            findings.Jumps.Append() = start + 0.0;
        }
    }

    public bool WantsExact(in Place place) => search.Witness?.WantsExact(place) == true;

    public void Leave(double end, int sign) => (lastEnd, lastSign) = (end, sign);

    /// <summary>Takes pieces that the open stretch covers. If one is flat, it makes that a zero interval.</summary>
    public void Cover(Interval pieces, bool isFlat)
    {
        covered = new Interval(covered?.Start ?? pieces.Start, pieces.End);
        IsInZeroInterval |= isFlat;
    }

    public void Add<TSpline>(scoped ref TSpline spline, Tier tier, in Fragment fragment)
        where TSpline : ISplineSource, allows ref struct
    {
        if (fragment.SignBefore != 0)
            (open, signBefore) = (true, fragment.SignBefore);
        if (!IsInZeroInterval)
            parts.Append() = fragment with { Tier = tier };
        if (fragment.SignAfter != 0)
            Close(ref spline, fragment.SignAfter);
    }

    public void Finish<TSpline>(scoped ref TSpline spline)
        where TSpline : ISplineSource, allows ref struct
    {
        if (open)
            Close(ref spline, 0);
        parts.Release();
    }

    private void Close<TSpline>(scoped ref TSpline spline, int signAfter)
        where TSpline : ISplineSource, allows ref struct
    {
        if (IsInZeroInterval)
            search.Witness?.SeeFlat(signBefore, signAfter);
        if (!findings.Complete)
        {
            if (IsInZeroInterval && covered is { } zeros)
                findings.ZeroIntervals.Append() = new Interval(zeros.Start + 0.0, zeros.End + 0.0);
            else if (IsRoot(signBefore, signAfter) && !OnlyPasses(ref spline, signAfter))
                Join(ref spline, signAfter);
        }

        Forget();
    }

    private void Forget()
    {
        open = IsInZeroInterval = false;
        covered = null;
        parts.Count = 0;
    }

    private bool HoldsStart(int before) => before == 0 && !search.Skips(search.Interval.Start);

    private bool HoldsEnd(int after) => after == 0 && !search.Skips(search.Interval.End);

    private bool IsRoot(int before, int after) => before * after != 0 || HoldsStart(before) || HoldsEnd(after);

    private void Join<TSpline>(scoped ref TSpline spline, int signAfter)
        where TSpline : ISplineSource, allows ref struct
    {
        Span<Fragment> all = parts.Items;
        int kink = Kink(all, out int multiplicity);
        if (kink < 0)
            multiplicity = CommonMultiplicity(ref spline, all);
        bool atEnd = HoldsEnd(signAfter), atStart = HoldsStart(signBefore) && !(atEnd && search.Mirrored);
        (double x, double residual, bool unresolved) =
            atStart ? StartOf(all[0])
            : atEnd ? (all[^1].Place.End, all[^1].ResidualAtEnd, all[^1].OrderAtEnd < multiplicity)
            : kink >= 0 ? StartOf(all[kink])
            : SingleZero(ref spline, all);

        var enclosure = new Interval(x, x);
        foreach (ref Fragment part in all)
            enclosure = enclosure.Hull(part.Enclosure);
        if (unresolved && IsOnePolynomial(all, signAfter))
        {
            findings.Unresolved.Append() = new Interval(enclosure.Start + 0.0, enclosure.End + 0.0);
            if (TryReportZeros(ref spline, all, signAfter))
                return;
        }

        search.Witness?.SeeRoot(findings.Roots.Count, x, all, signBefore, signAfter);
        Report(x, multiplicity, Stretch.Kind(signBefore, signAfter), enclosure, residual);
    }

    private void Report(double x, int multiplicity, RootKind kind, Interval enclosure, double residual) =>
        findings.Roots.Append() =
            new Root(x + 0.0, multiplicity, kind, new Interval(enclosure.Start + 0.0, enclosure.End + 0.0), residual + 0.0);

    /// <summary>False if the stretch runs over a knot of the caller's form. It may end at one, where f leaps.</summary>
    private bool IsOnePolynomial(ReadOnlySpan<Fragment> all, int signAfter)
    {
        // The seam of a closed curve counts as a knot.
        if (search.Witness is { HasSeam: true } && signBefore * signAfter == 0)
            return false;
        foreach (ref readonly Fragment part in all[1..])
        {
            if (!search.IsOnePolynomialAt(part.Place.Start))
                return false;
        }

        return true;
    }

    /// <summary>Answers an unresolved stretch by its exact zeros. False under a tolerance, where it stays one root.</summary>
    private bool TryReportZeros<TSpline>(scoped ref TSpline spline, Span<Fragment> all, int signAfter)
        where TSpline : ISplineSource, allows ref struct
    {
        List<Fragment> zeros = [];
        foreach (ref Fragment part in all)
        {
            if (part.SignBefore == 0 || part.SignAfter == 0)
                Reexamine(ref spline, ref part, new Inquiry(part.Multiplicity, ZerosAtEnds: true), part.Tier);
            if (part.Zeros is null)
                return false;
            zeros.AddRange(part.Zeros);
        }

        // Without the band, a leap into or out of it can be a jump.
        if (all[0].SignBefore == 0 && all[0].ExactSigns.AtStart * signBefore < 0)
            findings.Jumps.Append() = all[0].Place.Start + 0.0;
        for (int i = 0; i < zeros.Count && !findings.Complete; i++)
        {
            // A zero on a knot is found from both sides.
            Fragment zero = zeros[i];
            int after = zero.SignAfter == 0 && i + 1 < zeros.Count ? zeros[++i].SignAfter : zero.SignAfter;
            int before = zero.SignBefore == 0 ? signBefore : zero.SignBefore;
            after = after == 0 ? signAfter : after;
            if (!IsRoot(before, after))
                continue;
            search.Witness?.SeeRoot(findings.Roots.Count, zero.Point.X, [zero], before, after);
            Report(zero.Point.X, zero.Multiplicity, Stretch.Kind(before, after), zero.Enclosure, zero.Residual);
        }

        if (all[^1].SignAfter == 0 && all[^1].ExactSigns.AtEnd * signAfter < 0 && !findings.Complete)
            findings.Jumps.Append() = all[^1].Place.End + 0.0;
        return true;
    }

    /// <summary>The part that starts at a knot whose sides vanish to different orders, the lowest such; −1 if none.</summary>
    private int Kink(ReadOnlySpan<Fragment> all, out int order)
    {
        int kink = -1;
        order = int.MaxValue;
        for (int i = 1; i < all.Length; i++)
        {
            int left = all[i - 1].OrderAtEnd, right = all[i].OrderAtStart, lower = Math.Min(left, right);
            // Where that derivative has no step, only its two bands differ.
            if (left != right && lower < order && !search.RunsOn(all[i].Place.Start, lower))
                (kink, order) = (i, lower);
        }

        return kink;
    }

    private static (double X, double Residual, bool Unresolved) StartOf(in Fragment part) =>
        (part.Place.Start, part.ResidualAtStart, part.OrderAtStart < part.Multiplicity);

    /// <summary>Raises the parts' multiplicities until one derivative stays out of its band along all of them.</summary>
    private int CommonMultiplicity<TSpline>(scoped ref TSpline spline, Span<Fragment> all)
        where TSpline : ISplineSource, allows ref struct
    {
        int order = 0;
        foreach (ref Fragment part in all)
            order = Math.Max(order, part.Multiplicity);
        for (int i = 0, agreeing = 0; agreeing < all.Length; i = (i + 1) % all.Length)
        {
            if (all[i].Multiplicity < order)
                Reexamine(ref spline, ref all[i], new Inquiry(order), all[i].Tier);
            agreeing = all[i].Multiplicity > order ? 1 : agreeing + 1;
            order = all[i].Multiplicity;
        }

        return order;
    }

    /// <summary>The stretch's only zero of the derivative that locates it, or else one of its knots.</summary>
    private (double X, double Residual, bool Unresolved) SingleZero<TSpline>(scoped ref TSpline spline, Span<Fragment> all)
        where TSpline : ISplineSource, allows ref struct
    {
        if (all.Length == 1)
            return (all[0].Point.X, all[0].Residual, all[0].IsUnresolved);
        int found = OnlyZero(all);
        // Of several zeros, one that is only possible may not be there after all.
        for (int i = 0; found == Several && i < all.Length; i++)
        {
            if (all[i].Point.Status == ZeroStatus.PossiblyAtEnd)
                Reexamine(ref spline, ref all[i], new Inquiry(all[i].Multiplicity), Tier.Exact);
        }

        found = OnlyZero(all);
        return found >= 0
            ? (all[found].Point.X, all[found].Residual, all[found].IsUnresolved)
            : StartOf(all[all.Length / 2]);
    }

    private static int OnlyZero(ReadOnlySpan<Fragment> all)
    {
        int found = None;
        for (int i = 0; i < all.Length; i++)
        {
            if (all[i].Point.Status == ZeroStatus.None)
                continue;
            if (found != None && all[found].Point.X != all[i].Point.X)
                return Several;
            found = i;
        }

        return found;
    }

    /// <summary>Examines again a fragment that holds an end of its piece.</summary>
    private void Reexamine<TSpline>(scoped ref TSpline spline, ref Fragment part, Inquiry inquiry, Tier tier)
        where TSpline : ISplineSource, allows ref struct
    {
        again.Count = 0;
        solver.Load(ref spline, part.Place, in search);
        if (tier == Tier.Exact || !solver.TryWindow(part.Window, inquiry, again, out _))
        {
            again.Count = 0;
            solver.SolveExactly(ref spline, inquiry, again);
            findings.Promote(part.Place.Span, part.Tier);
            tier = Tier.Exact;
        }

        part = again[part.SignBefore == 0 ? 0 : again.Count - 1] with { Tier = tier };
    }
}
