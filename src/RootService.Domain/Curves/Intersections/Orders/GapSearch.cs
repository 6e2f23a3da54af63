using RootService.Domain.Geometry;

namespace RootService.Domain.Curves.Intersections.Orders;

/// <summary>
/// Bounds the size of the gap's derivatives along a range, by models that cover it. A model that cannot tell is raised in
/// degree, and then halved. Derivative k is taken over k!, in the models' unit of length.
/// </summary>
internal sealed class GapSearch(GapModel whole, CancellationToken cancellation)
{
    /// <summary>The highest degree of a derivative's model.</summary>
    private const int MostTerms = 24;

    /// <summary>What a model is charged, which allows 128 along one contact.</summary>
    private const int ModelCost = 32;

    private readonly List<GapModel> models = [whole];
    private WorkBudget budget = new(WorkBudget.ProofSteps - ModelCost);

    /// <summary>True if a derivative is in its band somewhere, false if it is nowhere in half of that, and else null.</summary>
    public bool? EntersBand(int order, double band)
    {
        bool enters = false;
        bool settled = Cover(order, band, (model, width) => enters
            || (model.Bounds(order, small: width, large: width / 2, cancellation) is var bounds
                && (bounds.Lower > width / 2 || (enters = bounds.Upper <= width))));
        return enters ? true : settled ? false : null;
    }

    /// <summary>The share of the first span at which a derivative is within <paramref name="band"/> of its least size.</summary>
    /// <param name="order">The derivative.</param>
    /// <param name="band">How much more than the least will do.</param>
    /// <param name="size">Bounds the size at the best place so far. Only a better place is given, and lowers it.</param>
    /// <param name="proven">False if the least may be lower still.</param>
    public double? Least(int order, double band, ref double size, out bool proven)
    {
        (double least, double? share) = (size, null);
        proven = Cover(order, band, (model, width) =>
        {
            DerivativeBounds bounds = model.Bounds(order, small: width, large: least - width, cancellation);
            double at = model.ShareAt(bounds.At, out double miss), upper = bounds.Upper + (bounds.Slope * miss);
            if (upper < least)
                (least, share) = (upper, at);
            return least - Math.Max(bounds.Lower, 0) <= width;
        });
        size = least;
        return share;
    }

    /// <summary>True if in the end every model passes a test, which also gets the band.</summary>
    private bool Cover(int order, double band, Func<GapModel, double, bool> isContent)
    {
        bool settled = true;
        for (int i = 0; i < models.Count; i++)
        {
            GapModel model = models[i];
            bool content = false;
            for (int terms = Math.Max(model.Degree - order, 1); model.Exists && !content && terms <= MostTerms; terms *= 2)
            {
                if (model.Degree < order + terms)
                    model.Expand(Math.Max(order + terms, 3));
                terms = model.Degree - order;

                // Rounding outgrows the band only in high derivatives. The band is never narrower than that.
                content = isContent(model, Math.Max(band, 16 * model.Rounding(order)));
            }

            cancellation.ThrowIfCancellationRequested();
            if (!content && budget.TrySpend(ModelCost))
            {
                models[i--] = model.Half(later: false);
                models.Add(model.Half(later: true));
            }
            else
            {
                settled &= content;
            }
        }

        return settled;
    }
}
