using System.Xml.Linq;
using static RootService.Api.Features.Plots.Svg;

namespace RootService.Api.Features.Plots.Curves;

/// <summary>The symbols for hits and other points. Where there are too many to tell apart, some stand for the rest.</summary>
internal static class CurveMarks
{
    private const int MostMarks = 500;

    /// <summary>All marks if they are few; otherwise the one of highest multiplicity in each cell of a grid.</summary>
    public static IReadOnlyList<Mark> Thin(IEnumerable<Mark> marks, int count, Camera camera)
    {
        if (count <= MostMarks)
            return [.. marks];
        double size = Math.Sqrt(camera.Frame.Width * camera.Frame.Height / MostMarks);
        Dictionary<(int, int), Mark> cells = [];
        foreach (Mark mark in marks)
        {
            Pixel pixel = camera.Locate(mark.Point);
            (int, int) cell = ((int)(pixel.X / size), (int)(pixel.Y / size));
            if (!cells.TryGetValue(cell, out Mark? kept) || mark.Multiplicity > kept.Multiplicity)
                cells[cell] = mark;
        }

        return [.. cells.Values];
    }

    public static void AddKeys(IEnumerable<Mark> marks, Legend legend)
    {
        foreach (MarkKind kind in marks.Select(mark => mark.Kind).Distinct().Order())
            legend.Key(Label(kind), (x, y) => Symbol(kind, new(x, y)));
        if (marks.Any(mark => mark.Multiplicity > 1))
            legend.Key("multiplicity", (x, y) => Multiplicity(x - 7, y + 4, "×n"));
    }

    public static XElement Draw(Mark mark, Camera camera)
    {
        Pixel at = camera.Locate(mark.Point);
        return Group(
            mark.Kind.ToString().ToLowerInvariant(),
            Symbol(mark.Kind, at),
            mark.Multiplicity > 1 ? Multiplicity(at.X + 9, at.Y - 9, $"×{AnswerMarks.Count(mark.Multiplicity)}") : null)
            .Titled(mark.Describe());
    }

    private static string Label(MarkKind kind) => kind switch
    {
        MarkKind.Minimum or MarkKind.Maximum => $"{kind.ToString().ToLowerInvariant()} of a coordinate",
        MarkKind.Nearest => "closest point",
        MarkKind.Given => "given point",
        _ => kind.ToString().ToLowerInvariant(),
    };

    private static XElement Symbol(MarkKind kind, Pixel at) => kind switch
    {
        MarkKind.Crossing or MarkKind.Nearest => Circle(at.X, at.Y, 5, Palette.SimpleRoot, Palette.Paper),
        MarkKind.Touching => Circle(at.X, at.Y, 5.5, Palette.Paper, Palette.MultipleRoot).With(new XAttribute("stroke-width", 3)),
        MarkKind.Endpoint => Shape(at, "m-5-5h10v10h-10z", Palette.Ink),
        MarkKind.Jump => Shape(at, "m0-7l7 7-7 7-7-7z", Palette.Jump),
        MarkKind.Minimum => Shape(at, "m0 7l7-11h-14z", Palette.MultipleRoot),
        MarkKind.Maximum => Shape(at, "m0-7l7 11h-14z", Palette.SimpleRoot),
        _ => Path($"M{at}m-6 0h12m-6-6v12", Palette.Ink, 2),
    };

    private static XElement Shape(Pixel at, string outline, string colour) =>
        Element("path", ("d", $"M{at}{outline}"), ("fill", colour), ("stroke", Palette.Paper));

    /// <summary>The white outline keeps the number readable on top of a curve.</summary>
    private static XElement Multiplicity(double x, double y, string text) => Text(x, y, text, Palette.MultipleRoot).With(
        new XAttribute("font-weight", "bold"),
        new XAttribute("stroke", Palette.Paper),
        new XAttribute("stroke-width", 3),
        new XAttribute("paint-order", "stroke"));
}
