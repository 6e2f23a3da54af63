using System.Runtime.CompilerServices;
using RootService.Domain.Numerics;

namespace RootService.Domain.Tests;

/// <summary>A thread keeps its scratch objects between calls. They must not keep a caller's data alive.</summary>
public sealed class RetentionTests
{
    [Fact]
    public void A_function_is_not_kept_by_the_thread_that_solved_it() => AssertFreed(() =>
    {
        var spline = new BSpline(2, [0, 0, 0, 1, 2, 2, 2], [1, -1, 1, -1], fullSupport: true);
        Assert.Equal(3, spline.FindRoots().Roots.Count);
        return spline;
    });

    [Fact]
    public void A_curve_is_not_kept_by_the_thread_that_found_its_tangency() => AssertFreed(() =>
    {
        var parabola = NurbsCurve.Create([[-1, 1], [0, -1], [1, 1]]);
        Assert.Equal(2, Assert.Single(parabola.Intersect(NurbsCurve.Create([[-1, 0], [2, 0]])).Intersections).Multiplicity);
        return parabola.Core;
    });

    [Fact]
    public void A_large_scratch_array_is_used_again_but_not_kept() => AssertFreed(() =>
    {
        decimal[] first = ScratchPool<decimal>.Rent(100_000);
        ScratchPool<decimal>.Return(first);
        Assert.Same(first, ScratchPool<decimal>.Rent(90_000));
        Assert.NotSame(first, ScratchPool<decimal>.Rent(90_000));
        ScratchPool<decimal>.Return(first);
        return first;
    });

    private static void AssertFreed(Func<object> use)
    {
        WeakReference used = Watch(use);
        GC.Collect();
        Assert.False(used.IsAlive);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference Watch(Func<object> use) => new(use());
}
