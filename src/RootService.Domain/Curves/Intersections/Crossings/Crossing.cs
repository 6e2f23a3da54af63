using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;

namespace RootService.Domain.Curves.Intersections.Crossings;

/// <summary>A simple crossing whose contact lies strictly inside two pieces, and inside these sections of them.</summary>
internal readonly record struct Crossing(
    long S, long T, SpanSection SAround, SpanSection TAround, Vector3D Point, double Distance);
