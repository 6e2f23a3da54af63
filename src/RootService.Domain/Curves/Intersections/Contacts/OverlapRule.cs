using RootService.Domain.Curves.Intersections.Pieces;

namespace RootService.Domain.Curves.Intersections.Contacts;

/// <summary>Decides whether a stretch of a contact is an overlap, from the breaks that it holds.</summary>
internal static class OverlapRule
{
    /// <summary>A corner that is no turn holds pairs less than this many short lengths from the overlap through it.</summary>
    private const double Detour = 3;

    /// <summary>The first and last break of the overlap; null if they are not far enough apart. It sorts the breaks.</summary>
    /// <param name="breaks">All breaks of the stretch.</param>
    /// <param name="pair">The curves.</param>
    /// <param name="folded">True if a curve goes back and forth along the overlap.</param>
    public static (BreakPair First, BreakPair Last)? Ends(List<BreakPair> breaks, CurvePair pair, out bool folded)
    {
        folded = false;
        if (breaks.Count < 2)
            return null;
        breaks.Sort(static (one, other) => one.S.CompareTo(other.S));
        double least = pair.Band.MinLength;
        if (!pair.First.IsLonger(breaks[0].S, breaks[^1].S, least))
            return null;
        int direction = breaks[^1].T.CompareTo(breaks[0].T) < 0 ? -1 : 1;
        folded = GoesBack(breaks, direction, pair);
        BreakPair first = Outermost(breaks, -1, -direction, pair, ref folded);
        BreakPair last = Outermost(breaks, 1, direction, pair, ref folded);
        return first.S.CompareTo(last.S) < 0 && pair.First.IsLonger(first.S, last.S, least)
            && pair.Second.IsLonger(first.T, last.T, least)
            ? (first, last)
            : null;
    }

    /// <summary>True if a stretch that holds s = t also holds a break that is far from its partner along the curve.</summary>
    public static bool LeavesDiagonal(List<BreakPair> breaks, CurvePair pair)
    {
        // A curve that dwells has very many breaks. Those within an arc that is known to be short need no measuring.
        (CurvePosition Start, CurvePosition End)? known = null;
        double most = Detour * pair.Band.MinLength;
        foreach (BreakPair held in breaks)
        {
            (CurvePosition start, CurvePosition end) = (Earlier(held.S, held.T), Later(held.S, held.T));
            (CurvePosition Start, CurvePosition End) hull =
                known is var (from, to) ? (Earlier(from, start), Later(to, end)) : (start, end);
            if (hull == known)
                continue;
            bool grows = !pair.First.IsLonger(hull.Start, hull.End, most);
            if (!grows && pair.First.IsLonger(start, end, most))
                return true;
            known = grows ? hull : (start, end);
        }

        return false;
    }

    /// <summary>Each region pairs a break with its own nearest point. This is the nearest of all those.</summary>
    private static BreakPair WithNearest(BreakPair end, List<BreakPair> breaks, in ContactBand band)
    {
        if (end is { SIsBreak: true, TIsBreak: true })
            return end;
        BreakPair nearest = end;
        foreach (BreakPair held in breaks)
        {
            bool isSame = end.SIsBreak ? held.S == end.S : held.T == end.T;
            if (isSame && held != nearest && held.Distance + band.Rho < nearest.Distance)
                nearest = held;
        }

        return nearest;
    }

    private static CurvePosition Earlier(CurvePosition one, CurvePosition other) => one.CompareTo(other) <= 0 ? one : other;

    private static CurvePosition Later(CurvePosition one, CurvePosition other) => one.CompareTo(other) <= 0 ? other : one;

    /// <summary>True if the second curve falls back by more than a detour while the first advances.</summary>
    private static bool GoesBack(List<BreakPair> breaks, int direction, CurvePair pair)
    {
        CurvePosition ahead = breaks[0].T, allowed = ahead;
        foreach (BreakPair held in breaks)
        {
            pair.Cancellation.ThrowIfCancellationRequested();
            if (direction * held.T.CompareTo(ahead) > 0)
                ahead = allowed = held.T;
            if (direction * held.T.CompareTo(allowed) >= 0)
                continue;
            if (pair.Second.IsLonger(held.T, ahead, Detour * pair.Band.MinLength))
                return true;
            allowed = held.T;
        }

        return false;
    }

    /// <summary>
    /// The break that lies furthest in the given directions. Round a hairpin, the furthest on one curve may be paired with the
    /// other's wrong branch. The overlap then ends where it is cut, and is in doubt unless that is one turn.
    /// </summary>
    private static BreakPair Outermost(List<BreakPair> breaks, int alongS, int alongT, CurvePair pair, ref bool folded)
    {
        BreakPair byS = breaks[0], byT = breaks[0];
        foreach (BreakPair held in breaks)
        {
            (int s, int t) = (alongS * held.S.CompareTo(byS.S), alongT * held.T.CompareTo(byS.T));
            byS = s > 0 || (s == 0 && t > 0) ? held : byS;
            (s, t) = (alongS * held.S.CompareTo(byT.S), alongT * held.T.CompareTo(byT.T));
            byT = t > 0 || (t == 0 && s > 0) ? held : byT;
        }

        if (byS.T == byT.T)
            return WithNearest(byS, breaks, pair.Band);
        (byS, byT) = (WithNearest(byS, breaks, pair.Band), WithNearest(byT, breaks, pair.Band));
        bool cutsS = byS.SIsBreak && pair.First.Cuts(byS.S), cutsT = byT.TIsBreak && pair.Second.Cuts(byT.T);
        bool takesT = cutsS == cutsT ? byT.Distance < byS.Distance : cutsT;
        bool turns = cutsS != cutsT && (cutsT ? pair.Second.JointAt(byT.T) : pair.First.JointAt(byS.S)) == Joint.Turn;
        double least = cutsS && cutsT ? pair.Band.Far : pair.Band.MinLength;
        folded |= !turns && (pair.First.IsLonger(byS.S, byT.S, least) || pair.Second.IsLonger(byS.T, byT.T, least));
        return takesT ? byT : byS;
    }
}
