using System.Diagnostics;
using System.Runtime.CompilerServices;
using RootService.Domain.Beziers;
using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Simd;
using RootService.Domain.Solvers.Certified.Scan;

namespace RootService.Domain.Solvers.Certified.Doubles;

/// <summary>
/// Tier 2, for a few pieces at a time: Bézier form, isolation and refinement. The pieces may be spans of one spline or
/// separate polynomials. They are stored side by side in groups of <see cref="Lanes.Stride"/>, a lane each.
/// </summary>
internal sealed unsafe class PieceBlock
{
    private const int MaxDegree = Binomials.MaxFloatingDegree;
    private const int MostPieces = 64;
    private const int Stride = Lanes.Stride;

    // Within these ranges nothing overflows, and what underflows is far below the error bounds.
    public const double SmallestSize = 1e-120, LargestSize = 1e120, SmallestWidth = 1e-250, LargestKnot = 1e250;

    private readonly Piece[] pieces = new Piece[MostPieces];
    private readonly AlignedBuffer storage = new();
    private readonly AlignedBuffer polygons = new(MostPieces * CellGrid.Points);
    private readonly RootIsolator isolator = new();
    private readonly LaneRefiner refiner = new();
    private CellGrid? grid;
    private int degree = -1;
    private int groupLength;
    private double conversionError;
    private bool needsConversion;
    private bool hasCutSpan;

    public int Count { get; private set; }

    /// <summary>Few enough pieces to stay in the first-level cache.</summary>
    public int Capacity => degree <= 8 ? MostPieces : 2 * Stride;

    public Buffer<Leaf> Leaves { get; } = new();

    public ref Piece this[int index] => ref pieces[index];

    /// <summary>Empties the block, for pieces of the given degree.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear(int pieceDegree)
    {
        Count = Leaves.Count = 0;
        needsConversion = hasCutSpan = false;
        if (pieceDegree != degree)
            Resize(pieceDegree);
    }

    /// <summary>Adds a Bernstein polynomial on [0, 1], one of those that follow each other in <paramref name="all"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddPolynomial(in DoublesSource all, int index)
    {
        Debug.Assert(Count < Capacity && all.Degree == degree, "The piece fits.");
        double* high = High(Count);
        SpanBounds bounds = all.Gather(index * (degree + 1), neighbours: 0, high, high + ((degree + 1) * Stride));
        Describe(ref pieces[Count++], new Place(degree, 0, 1), bounds);
    }

    /// <summary>Adds a span of a spline, or a part of one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSpan<TSpline>(scoped ref TSpline spline, ReadOnlySpan<double> knots, Place place)
        where TSpline : ISplineSource, allows ref struct
    {
        Debug.Assert(Count < Capacity && spline.Degree == degree, "The piece fits.");
        double* high = High(Count), row = high + (2 * (degree + 1) * Stride);
        Describe(ref pieces[Count++], place, spline.Gather(place.Span - degree, high, high + ((degree + 1) * Stride)));
        (row[0], row[Stride]) = (place.Start, place.End);
        row += 2 * Stride;
        double first = place.Start, last = place.End;
        if (degree > 0)
        {
            ReadOnlySpan<double> local = knots.Slice(place.Span - degree + 1, 2 * degree);
            for (int i = 0; i < local.Length; i++)
                row[i * Stride] = local[i];
            (first, last) = (local[0], local[^1]);
            needsConversion |= first != place.Start || last != place.End;
            hasCutSpan |= local[degree - 1] != place.Start || local[degree] != place.End;
        }

        if (!(place.End - place.Start >= SmallestWidth && first >= -LargestKnot && last <= LargestKnot))
            pieces[Count - 1].Size = double.NaN;
    }

    /// <summary>Gives each piece its leaves, and proves as many of them as doubles can.</summary>
    /// <param name="stopAtCrossing">True to leave out whatever lies past a piece's first crossing.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Settle<T>(bool stopAtCrossing)
        where T : struct, ILanes<T>
    {
        for (int first = 0; needsConversion && degree <= MaxDegree && first < Count; first += T.Count)
            BezierLanes.Convert<T>(High(first), degree, hasCutSpan);
        (CellGrid? cells, Buffer<Leaf> leaves) = (grid, Leaves);
        Span<Piece> all = pieces.AsSpan(0, Count);
        double* points = polygons.Start;
        for (int index = 0; index < all.Length; index++)
        {
            ref Piece piece = ref all[index];
            double* high = High(index);
            piece.StartSign = ErrorFree.SignBit(*high);
            piece.InDoubt = false;
            if (cells is null || !cells.TryIsolate<T>(high, in piece, index, points + (index * CellGrid.Points), leaves))
                Subdivide<T>(high, ref piece, index, stopAtCrossing);
            piece.EndOfLeaves = leaves.Count;
        }

        foreach (ref Leaf leaf in leaves.Items)
        {
            if (leaf.Leg >= 0)
                cells!.Complete(ref leaf, in all[leaf.Piece], points + (leaf.Piece * CellGrid.Points));
        }

        // Narrow vectors answer sooner, and one or two roots fill no more.
        if (leaves.Count > Lanes2.Count || (leaves.Count > 0 && T.Count == 1))
            refiner.Refine<T>(this);
        else if (leaves.Count > 0)
            refiner.Refine<Lanes2>(this);
    }

    /// <summary>The leading parts of a piece's coefficients, a stride apart. The trailing parts follow them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* High(int index) => storage.Start + ((index >> 3) * groupLength) + (index & (Stride - 1));

    public int FirstLeaf(int index) => index == 0 ? 0 : pieces[index - 1].EndOfLeaves;

    public Span<Leaf> LeavesOf(int index) => Leaves.Items[FirstLeaf(index)..pieces[index].EndOfLeaves];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Describe(ref Piece piece, Place place, SpanBounds bounds)
    {
        // In docs/internals/proofs.md: Size is M, Band g and Error e.
        double size = (bounds.Size + bounds.Radius) * (1 + (8 * ErrorFree.Unit));
        piece.Place = place;
        piece.Size = size >= SmallestSize && size <= LargestSize ? size : double.NaN;
        piece.Band = bounds.Band;
        piece.IsFlat = bounds.IsFlat;
        piece.IsNeverFlat = bounds.IsNeverFlat;
        piece.Error = bounds.Radius + (conversionError * size);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Subdivide<T>(double* high, ref Piece piece, int index, bool stopAtCrossing)
        where T : struct, ILanes<T>
    {
        int firstLeaf = Leaves.Count;
        if (double.IsNaN(piece.Size) || degree > MaxDegree)
        {
            Leaves.Append() = new Leaf { High = 1 };
        }
        else
        {
            isolator.Isolate<T>(
                high, Stride, degree, piece.Band, piece.Error + (ErrorFree.Unit * piece.Size), stopAtCrossing, Leaves);
        }

        foreach (ref Leaf leaf in Leaves.Items[firstLeaf..])
        {
            (leaf.Piece, leaf.Leg) = (index, -1);
            piece.InDoubt |= leaf.SignBefore == 0;
        }
    }

    private void Resize(int pieceDegree)
    {
        // A group's rows: d + 1 leading parts, d + 1 trailing parts, the two ends, and 2d knots.
        (degree, groupLength) = (pieceDegree, ((4 * pieceDegree) + 4) * Stride);
        storage.Reserve(groupLength * Capacity / Stride);
        conversionError = BezierLanes.ErrorPerDegree * degree;
        refiner.Reserve(degree);
        grid = CellGrid.For(degree);
    }
}
