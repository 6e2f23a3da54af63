using RootService.Domain.Numerics.Simd;

namespace RootService.Domain.Splines;

/// <summary>
/// A tree of bounds on a spline's coefficients and their rounding, block by block. It tells in logarithmic time where a level
/// can be met, so that one function answers many questions without being read again.
/// </summary>
internal sealed class CoefficientIndex
{
    private const int FanOut = 8;

    /// <summary>Stands for the side of a block that is exactly at the level.</summary>
    private const int AtLevel = 2;

    /// <summary>The blocks' bounds, then those of each eight blocks, and so on up to one.</summary>
    private readonly List<Interval[]> layers;

    /// <summary>The value of each block that is known to be one constant.</summary>
    private readonly double?[] constants;
    private readonly int blockLength, count, context;

    public CoefficientIndex(Interval[] blocks, double?[] constants, int blockLength, int count, int degree)
    {
        (this.constants, this.blockLength, this.count) = (constants, blockLength, count);
        context = (2 * degree) + 2;
        layers = [blocks];
        while (layers[^1] is { Length: > 1 } below)
        {
            var layer = new Interval[(below.Length + FanOut - 1) / FanOut];
            for (int i = 0; i < below.Length; i++)
                layer[i / FanOut] = i % FanOut == 0 ? below[i] : layer[i / FanOut].Hull(below[i]);
            layers.Add(layer);
        }
    }

    /// <summary>As <see cref="BandedSpline.Sift"/>.</summary>
    public List<CoefficientRange> Sift(double level, double tolerance)
    {
        var walk = new Walk(this, level, (tolerance * RoughLanes.RoundUp) + RoughLanes.Underflow);
        walk.Visit(layers.Count - 1, 0);
        return walk.Finish();
    }

    /// <summary>Passes rightwards over runs of blocks on one side or at the level, and keeps all but their middles.</summary>
    private struct Walk(CoefficientIndex index, double level, double allowance)
    {
        private readonly List<CoefficientRange> kept = [];
        private int keptFrom, runStart, runSide;

        public void Visit(int layer, int node)
        {
            (double lowest, double highest) = index.layers[layer][node];
            int side = lowest - level > allowance ? 1
                : level - highest > allowance ? -1
                : layer == 0 && index.constants[node] == level ? AtLevel : 0;
            if (side == 0 && layer > 0)
            {
                int end = Math.Min((node + 1) * FanOut, index.layers[layer - 1].Length);
                for (int child = node * FanOut; child < end; child++)
                    Visit(layer - 1, child);
            }
            else if (side != runSide)
            {
                EndRun((node << (layer * int.Log2(FanOut))) * index.blockLength);
                runSide = side;
            }
        }

        public List<CoefficientRange> Finish()
        {
            EndRun(index.count);
            kept.Add(new CoefficientRange(keptFrom, index.count));
            return kept;
        }

        private void EndRun(int end)
        {
            if (runSide != 0 && end - runStart > 2 * index.context)
            {
                kept.Add(new CoefficientRange(keptFrom, runStart + index.context));
                keptFrom = end - index.context;
            }

            runStart = end;
        }
    }
}

/// <summary>One function's indexes, by derivative. Threads that race to build one get equal ones, and either may stay.</summary>
internal sealed class IndexCache
{
    /// <summary>The derivatives that get an index.</summary>
    public const int Orders = 4;

    private readonly CoefficientIndex?[] indexes = new CoefficientIndex?[Orders];

    /// <summary>True once the function has been searched, which makes an index likely to pay.</summary>
    public bool WasSearched { get; set; }

    public ref CoefficientIndex? this[int derivative] => ref indexes[derivative];
}
