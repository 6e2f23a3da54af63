using RootService.Domain.Geometry;

namespace RootService.Domain.Curves.Spans;

/// <summary>The position of a span at which the way to a point is perpendicular to it.</summary>
/// <param name="span">The span.</param>
/// <param name="target">The point.</param>
/// <param name="chord">Where the span does not advance along this, the chord alone tells the side. It may be zero.</param>
internal struct FootEquation(BezierSpan span, in HomogeneousPoint target, in Vector3D chord) : INewtonEquation<long>
{
    private readonly HomogeneousPoint target = target;
    private readonly Vector3D chord = chord;
    private Vector3D offset, velocity;
    private long last;

    public double StepFrom(long x)
    {
        last = x;
        offset = span.PointAt(x, out velocity) - target;
        return velocity.Dot(chord) > 0 || chord == default
            ? SpanSection.One * Newton.RisingStep(offset.Dot(velocity), velocity.Dot(velocity))
            : Newton.RisingStep(offset.Dot(chord), slope: 0);
    }

    /// <summary>From the point to the span, along the tangent at the last position that was asked about.</summary>
    public readonly Vector3D OffsetAt(long at) => offset + ((at - last) * SpanSection.Step * velocity);
}
