using System.Xml.Linq;
using RootService.Api.Pipeline.Operations;
using RootService.Domain;
using static RootService.Api.Features.Plots.Sheet;
using static RootService.Api.Features.Plots.Svg;

namespace RootService.Api.Features.Plots.Curves;

/// <summary>Lays out the picture of a scene: heading, axes, plane or box, curves, overlaps, marks and legend.</summary>
internal sealed class CurvePlot(Scene scene, Projection projection, int width, int height, OperationContext context)
{
    private const int TickSpacing = 60, NoteHeight = 19;
    private const double CurveWidth = 2, OverlapWidth = 9;
    private const string OverlapColour = "#7fd6b4", PlaneColour = "#64748b", Dashes = "5 4";

    private readonly int columns = width - Left - RightMargin;
    private readonly Legend legend = new(Left, width - 8);
    private readonly Arc[] wholeCurves = [.. scene.Curves.Select(curve => new Arc(curve, curve.Domain))];
    private readonly List<string> shortcuts = [];

    /// <summary>The searched part of a single curve, if that is not all of it.</summary>
    private Arc? Searched =>
        scene.Searched is var (start, end) && wholeCurves[0] is var (curve, domain) && (start > domain.Start || end < domain.End)
            ? new Arc(curve, new(Math.Max(start, domain.Start), Math.Min(end, domain.End)))
            : null;

    /// <summary>There may be millions, so going through them heeds the time limit.</summary>
    private IEnumerable<Mark> Marks => scene.Marks.Select(mark =>
    {
        context.Cancellation.ThrowIfCancellationRequested();
        return mark;
    });

    public string ToSvg()
    {
        (BoundingBox box, BoundingBox flat) = MeasureCurves();
        CurvePoint[] patch = scene.Plane is var (point, normal) ? PlanePatch.Outline(point, normal, box, scene.Dimension) : [];
        IEnumerable<CurvePoint> corners = scene.Box is { } answer ? Enumerable.Range(0, 8).Select(i => answer.Corner(i)) : [];
        foreach (CurvePoint other in Marks.Select(mark => mark.Point).Concat(patch).Concat(corners))
            flat = Space.Including(flat, projection.Flatten(other));

        AddKeys(box, patch);
        (XElement keys, double keysHeight) = legend.Draw();

        // What drawing had to leave out is known only afterwards, so a line is kept free for it.
        double keysTop = height - NoteHeight - keysHeight;
        double bottom = keysTop - (projection.AxisNames is null ? 10 : AxisHeight + OffsetHeight);
        var camera = Camera.Showing(projection, flat, columns, bottom - Top);
        XElement drawing = Clipped(camera.Frame, bleed: 0).With(DrawPlane(patch, camera), DrawBox(camera), DrawLines(camera));
        XElement marks = DrawMarks(camera);
        string view = scene.Dimension == 3 ? $"{projection.Description}; " : "";
        return Write(
            width,
            height,
            scene.Heading,
            Text(camera.Frame.Right, Top - 8, view + (scene.Certified ? "certified" : "not certified"), Palette.Muted, "end"),
            DrawAxes(camera.Frame),
            drawing,
            marks,
            keys.With(new XAttribute("transform", $"translate({Point(0, keysTop)})")),
            shortcuts.Count == 0
                ? null
                : Text(Left, height - 6, $"Simplified: {string.Join("; ", shortcuts.Distinct())}.", Palette.Muted)
                    .With(new XAttribute("class", "note")));
    }

    /// <summary>The curves' box in space and in the picture's plane. Their control points give a first scale.</summary>
    private (BoundingBox InSpace, BoundingBox Flat) MeasureCurves()
    {
        BoundingBox? controls = null, inSpace = null, flat = null;
        foreach (NurbsCurve curve in scene.Curves)
        {
            foreach (CurvePoint control in curve.Points)
                controls = controls.Including(projection.Flatten(control));
        }

        new Tracer(Camera.Showing(projection, controls!.Value, columns, height), context).Trace(wholeCurves, (point, _, _) =>
        {
            inSpace = inSpace.Including(point);
            flat = flat.Including(projection.Flatten(point));
        });
        return (inSpace!.Value, flat!.Value);
    }

    private void AddKeys(BoundingBox box, CurvePoint[] patch)
    {
        void LineKey(string label, string colour, double thickness, string? dashes = null) =>
            legend.Key(label, (x, y) => Line(x - 9, y, x + 9, y, colour, thickness, dashes));

        for (int i = 0; i < scene.Curves.Count && scene.Curves.Count <= Palette.Curves.Length; i++)
            LineKey(scene.Curves.Count == 1 ? "curve" : $"curve {AnswerMarks.Count(i)}", Palette.Curves[i], CurveWidth);
        if (Searched is not null)
            LineKey("not searched", Palette.Border, CurveWidth);
        if (patch.Length > 0)
            legend.Key(patch.Length == 2 ? "line" : "plane", PlaneSymbol);
        else if (scene.Plane is not null)
            legend.Note($"The {(scene.Dimension == 2 ? "line" : "plane")} is too far away to show.");
        if (scene.Box is not null)
            LineKey("box", PlaneColour, 1, Dashes);
        if (scene.Overlaps.Count > 0)
            LineKey("overlap", OverlapColour, OverlapWidth);
        CurveMarks.AddKeys(Marks, legend);
        if (projection.AxisNames is null)
            legend.Note($"Approximate extent: {string.Join(", ", "xyz".Select((name, axis) => Extent(name, box, axis)))}.");

        XElement PlaneSymbol(double x, double y) => patch.Length == 2
            ? Line(x - 9, y, x + 9, y, PlaneColour, 1.5)
            : Patch($"M{Point(x - 5, y - 5)}h15l-5 10h-15z");
    }

    private static string Extent(char name, BoundingBox box, int axis)
    {
        double least = box.Min.Coordinates()[axis], most = box.Max.Coordinates()[axis];
        double size = box.HalfSides().Largest(), offset = Math.Max(Math.Abs(least), Math.Abs(most));
        int digits = 2 + (size > 0 && offset > 0 ? (int)Math.Clamp(Math.Ceiling(Math.Log10(offset / size)), 1, 15) : 15);
        return $"{name} {Axis.Format(least, digits)} to {Axis.Format(most, digits)}";
    }

    private XElement DrawAxes(PlotFrame frame)
    {
        if (projection.AxisNames is not [var across, var up])
            return Group("axes", Border(frame), Triad(new(frame.Left + 20, frame.Bottom - 42)));
        var xAxis = new Axis(frame.Window, gaps: columns / TickSpacing);
        return Group("axes", YAxis(frame, TickSpacing, up), Grid(frame, xAxis), XLabels(frame, xAxis, across));
    }

    /// <summary>The directions of x, y and z in the picture.</summary>
    private XElement Triad(Pixel origin)
    {
        const double Arm = 80;
        CurvePoint[] axes = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];
        return Group("triad", axes.Select(projection.Flatten).Zip("xyz", (direction, name) =>
        {
            var tip = new Pixel(origin.X + (Arm * direction.X), origin.Y - (Arm * direction.Y));
            Pixel label = origin.Towards(tip, 1.28);
            return Element("g").With(
                Path($"M{origin}L{tip}", Palette.Muted), Text(label.X, label.Y + 4, $"{name}", Palette.Muted, "middle"));
        }));
    }

    private static XElement Patch(string outline) =>
        Element("path", ("d", outline), ("fill", PlaneColour), ("fill-opacity", "0.14"), ("stroke", PlaneColour));

    private static XElement? DrawPlane(CurvePoint[] patch, Camera camera)
    {
        Pixel[] corners = [.. patch.Select(camera.Locate)];
        if (corners is not [var start, var end])
            return corners is [] ? null : Group("plane", Patch($"M{string.Join('L', corners)}z"));

        // A line is drawn on to the frame, which cuts it off.
        double beyond = (camera.Frame.Width + camera.Frame.Height) / Math.Max(start.DistanceTo(end), 1e-6);
        return Group("plane", Path($"M{start.Towards(end, -beyond)}L{end.Towards(start, -beyond)}", PlaneColour, 1.5));
    }

    private XElement? DrawBox(Camera camera)
    {
        if (scene.Box is not { } box)
            return null;
        IEnumerable<string> edges =
            from corner in Enumerable.Range(0, 8)
            from axis in Enumerable.Range(0, 3)
            let start = camera.Locate(box.Corner(corner))
            let end = camera.Locate(box.Corner(corner | (1 << axis)))
            where start != end
            select $"M{start}L{end}";
        return Group("box", Path(string.Concat(edges.Distinct()), PlaneColour, 1, Dashes));
    }

    private XElement?[] DrawLines(Camera camera)
    {
        XElement Layer(string name, IReadOnlyList<Arc> arcs, string[] colours, double thickness)
        {
            var strokes = new Strokes(camera.Frame, colours, thickness);
            var tracer = new Tracer(camera, context);
            tracer.Trace(arcs, (point, arc, joined) => strokes.Add(camera.Locate(point), arc, joined));
            XElement layer = Group(name, strokes.Draw());
            if (strokes.IsDense || tracer.IsCoarse)
                shortcuts.Add(strokes.IsDense ? "lines as cells" : "long chords");
            return layer;
        }

        Arc[] searched = Searched is { } part ? [part] : wholeCurves;
        return
        [
            Searched is null ? null : Layer("not-searched", wholeCurves, [Palette.Border], CurveWidth),
            Layer("overlaps", scene.Overlaps, [OverlapColour], OverlapWidth),
            Layer("curves", searched, Palette.Curves, CurveWidth),
            scene.Link is var (given, nearest)
                ? Group("distance", Path($"M{camera.Locate(given)}L{camera.Locate(nearest)}", Palette.Ink, 1, Dashes))
                : null,
        ];
    }

    private XElement DrawMarks(Camera camera)
    {
        int count = Marks.Count();
        IReadOnlyList<Mark> shown = CurveMarks.Thin(Marks, count, camera);
        if (shown.Count < count)
            shortcuts.Add($"{AnswerMarks.Count(shown.Count)} of {AnswerMarks.Count(count)} marks");
        return Group("marks", shown.Select(mark => CurveMarks.Draw(mark, camera)));
    }
}
