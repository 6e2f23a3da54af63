using RootService.Api.Pipeline.Operations;

namespace RootService.Api.Features.Curves;

internal static class CurvesExamples
{
    private const string Cubic = """
        { "degree": 3, "knots": [0, 0, 0, 0, 1, 2, 2, 2, 2], "points": [[0, 0, 0], [1, 2, 3], [2, -1, 3], [3, 2, 2], [4, 0, 0]] }
        """;

    private const string HalfCircle = """
        {
          "degree": 2, "knots": [0, 1, 2], "multiplicities": [3, 2, 3],
          "points": [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0]],
          "weights": [1, 0.7071067811865476, 1, 0.7071067811865476, 1]
        }
        """;

    private const string Polyline = """
        { "degree": 1, "knots": [0, 0, 1, 2, 3, 3], "points": [[0, 0], [1, 1], [2, 1], [3, 0]] }
        """;

    public static readonly Example[] PlaneIntersections =
    [
        new("slice", "A cubic in space, cut at z = 1", $$"""
            { "curve": {{Cubic}}, "plane": { "point": [0, 0, 1], "normal": [0, 0, 1] } }
            """),
        new("tangent", "A half circle and a tangent: one hit of multiplicity 2", $$"""
            { "curve": {{HalfCircle}}, "plane": { "point": [0.6, 0.8], "normal": [3, 4] } }
            """),
        new("overlap", "A polyline with an edge within 1e-6 of the line", $$"""
            { "curve": {{Polyline}}, "plane": { "point": [0, 1.0000001], "normal": [0, 1] }, "tolerance": 1e-6 }
            """),
    ];

    public static readonly Example[] Slices =
    [
        new("common", "One curve in common, cut at two heights", $$"""
            {
              "common": { "curve": {{Cubic}} },
              "requests": [
                { "plane": { "point": [0, 0, 1], "normal": [0, 0, 1] } },
                { "plane": { "point": [0, 0, 2], "normal": [0, 0, 1] } }
              ]
            }
            """),
    ];

    public static readonly Example[] ClosestPoint =
    [
        new("arc", "The point of a half circle that is nearest to (3, 4)", $$"""
            { "curve": {{HalfCircle}}, "point": [3, 4] }
            """),
        new("kink", "A polyline's corner", $$"""
            { "curve": {{Polyline}}, "point": [0.5, 3] }
            """),
    ];

    public static readonly Example[] Extrema =
    [
        new("cubic", "A cubic in space, which is smaller than its control polygon", $$"""
            { "curve": {{Cubic}} }
            """),
        new("arc", "A half circle", $$"""
            { "curve": {{HalfCircle}} }
            """),
    ];
}
