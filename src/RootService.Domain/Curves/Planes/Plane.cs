using RootService.Domain.Geometry;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Planes;

/// <summary>A plane, with the tolerance of a question about it.</summary>
internal readonly record struct Plane(Vector3D Origin, Vector3D Normal, double? Tolerance)
{
    /// <summary>The tolerance times the normal's length. That is rounded to 53 bits, which a band may be.</summary>
    public T Allowance<T>()
        where T : struct, IScalar<T>
    {
        if (Tolerance is not > 0)
            return default;
        int exponent = Scalars.Exponent(Normal.Largest);
        return T.From(Tolerance.Value) * T.Scale(T.From(Normal.Scaled(-exponent).Length), exponent);
    }

    /// <summary>normal·(point − origin).</summary>
    public T Height<T>(Vector3D point)
        where T : struct, IScalar<T> => new Vector3D<T>(Normal).Dot(new Vector3D<T>(point) - new Vector3D<T>(Origin));

    /// <summary>S = Σ|normal[k]·point[k]|.</summary>
    public T Size<T>(Vector3D point)
        where T : struct, IScalar<T> => new Vector3D<T>(Vector3D.Abs(Normal)).Dot(new Vector3D<T>(Vector3D.Abs(point)));

    /// <summary>The exact sign of a point's height.</summary>
    public int SideOf(Vector3D point) => Precision.Sign(new HeightOf(this, point));

    /// <summary>True if the first point is strictly the nearer to the plane.</summary>
    public bool IsNearer(Vector3D point, Vector3D other) => Precision.Sign(new Lead(this, point, other)) < 0;

    private readonly struct HeightOf(Plane plane, Vector3D point) : IExpression
    {
        public T Value<T>()
            where T : struct, IScalar<T> => plane.Height<T>(point);
    }

    /// <summary>How much further from the plane one point is than another.</summary>
    private readonly struct Lead(Plane plane, Vector3D point, Vector3D other) : IExpression
    {
        public T Value<T>()
            where T : struct, IScalar<T> => T.Abs(plane.Height<T>(point)) - T.Abs(plane.Height<T>(other));
    }
}
