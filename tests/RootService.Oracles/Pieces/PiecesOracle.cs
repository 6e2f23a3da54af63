using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace RootService.Oracles;

/// <summary>
/// Judges an answer about <c>piecewise</c> or <c>samples</c> by the sentences of docs/internals/contract-forms.md.
/// </summary>
internal sealed partial class PiecesOracle
{
    private readonly AskedOptions options;
    private readonly LocalPiece[] pieces;
    private readonly PieceBand band;

    /// <inheritdoc cref="LocalPiece.AllOf"/>
    public PiecesOracle(JsonNode request, double[]? slopes)
    {
        (options, pieces) = (new AskedOptions(request), LocalPiece.AllOf(request, slopes));
        band = new PieceBand(pieces);
    }

    private int Degree => pieces[0].Degree - options.Derivative;

    /// <param name="planted">Roots that the data had before they were rounded. They are promised on even widths alone.</param>
    public IEnumerable<string> Faults(JsonNode answer, (Fraction X, int Multiplicity)[] planted) =>
    [
        .. FarFromLevel(answer),
        .. StatedAnswer.Faults(factor => Stated(factor, answer), answer, band.Grid.UnevenRows.Length == 0 ? planted : []),
        .. UnevenWarningFaults(answer),
    ];

    [GeneratedRegex("^Near x = (.*?)( and elsewhere)?, neighbouring pieces differ 16-fold")]
    private static partial Regex UnevenWarning { get; }

    /// <summary>The promise that holds whatever the rules: f itself is near the level at each root and zero interval.</summary>
    private IEnumerable<string> FarFromLevel(JsonNode answer)
    {
        if (options.Derivative > 0)
            return [];
        List<RealRange> Near(int i, double from, double to)
        {
            // A root on a continuation can round to the end.
            from = i == 0 && options.Extrapolates ? from : Math.Max(from, pieces[i].Start);
            to = i == pieces.Length - 1 && options.Extrapolates ? to : Math.Min(to, pieces[i].End);
            return from > to ? [] : (pieces[i].Value - options.Level).Within(band.Bound(i) + options.Allowance, from, to);
        }

        bool IsFar(double x) => pieces[0].Start <= x && x <= pieces[^1].End
            && Enumerable.Range(0, pieces.Length).All(i => Near(i, Math.BitDecrement(x), Math.BitIncrement(x)).Count == 0);
        bool Strays(double[] flat) => pieces.Index().Any(piece =>
            (Math.Max(flat[0], piece.Item.Start), Math.Min(flat[1], piece.Item.End)) is var (from, to) && from < to
            && !Near(piece.Index, from, to).Any(range => range.Holds(new RealRange(from, to))));
        return
        [
            .. RootClaim.AllOf(answer).Where(root => IsFar(root.X)).Select(root => $"f is far from the level at {root.X}"),
            .. answer["zeroIntervals"].Ranges().Where(Strays).Select(flat => $"f strays from the level after {flat[0]}"),
        ];
    }

    private IEnumerable<string> UnevenWarningFaults(JsonNode answer)
    {
        double[] due = [.. RootClaim.AllOf(answer).Select(root => root.X)
            .Concat(answer["zeroIntervals"].Ranges().SelectMany(ends => ends))
            .Where(x => Degree >= 0 && band.Grid.UnevenRows.Any(row => row.Start <= x && x <= row.End)).Distinct()];
        Match[] warnings = [.. answer.Warnings().Select(warning => UnevenWarning.Match(warning)).Where(match => match.Success)];
        if (warnings.Length != Math.Min(due.Length, 1))
            return [$"{warnings.Length} warnings name the {due.Length} uneven places"];
        return
            from warning in warnings
            let named = warning.Groups[1].Value.Split(", ").Select(x => double.Parse(x, CultureInfo.InvariantCulture)).ToArray()
            where named.Except(due).Any() || warning.Groups[2].Success != due.Except(named).Any()
            select $"the warning names {warning.Groups[1]}, not {string.Join(", ", due)}";
    }

    private StatedAnswer Stated(Fraction factor, JsonNode answer)
    {
        factor = options.IsExact ? 0 : factor;
        OraclePiece[] inner = Degree < 0 ? [Vanishing()] : [.. Enumerable.Range(0, pieces.Length).Select(i => Inner(i, factor))];
        if (!options.Extrapolates)
            return new StatedAnswer(inner, options) { DropsPassing = true };
        HalfLine[] lines = [Continued(inner[0], -1, factor), Continued(inner[^1], 1, factor)];
        return new StatedAnswer(HalfLine.Around(lines, inner, options.Interval), options)
        {
            DropsPassing = true,
            FurtherFaults =
                [.. lines.Where(line => line.IsReachedBy(options.Interval)).SelectMany(line => line.WarningFaults(answer))],
        };
    }

    /// <summary>Above the degree, the derivative is exactly zero everywhere.</summary>
    private OraclePiece Vanishing() =>
        new(pieces[0].Start, pieces[^1].End, 0, -options.Level, (_, order) => order == 0 ? options.Allowance : 0);

    private OraclePiece Inner(int i, Fraction factor)
    {
        ExactPolynomial value = pieces[i].Value.Derivative(options.Derivative) - options.Level;
        ExactPolynomial Band(Room room, int order) =>
            band.Within(i, options.Derivative + order) * factor + options.AllowanceAt(order);
        return new(pieces[i].Start, pieces[i].End, Degree, value, Band) { IsWide = () => band.Grid.IsWide(i) };
    }

    private HalfLine Continued(OraclePiece piece, int side, Fraction factor)
    {
        factor = Degree < 0 ? 0 : factor;
        Fraction Floor(int order) =>
            band.AtBreak(side < 0 ? 0 : pieces.Length, options.Derivative + order) * factor + options.AllowanceAt(order);
        ExactPolynomial terms = band.TermsBeyond(side).Derivative(options.Derivative) * factor;
        return new HalfLine(piece, side, order => piece.Band(Room.Least, order), _ => terms, Floor);
    }
}
