using System.Runtime.CompilerServices;

namespace RootService.Domain.Geometry;

/// <summary>Three axes at right angles, up to rounding. For directions in the plane, the third is the z axis.</summary>
internal readonly record struct Frame(Vector3D Along, Vector3D Across, Vector3D Up)
{
    /// <summary>The first axis follows <paramref name="along"/>, and the second leans to <paramref name="hint"/>.</summary>
    public static Frame Of(in Vector3D along, in Vector3D hint = default)
    {
        Vector3D first = along.Unit();
        if (first == default)
            first = new Vector3D(1, 0, 0);
        if (first.Z == 0 && hint.Z == 0)
            return new Frame(first, new Vector3D(-first.Y, first.X, 0), new Vector3D(0, 0, 1));

        Vector3D second = first.Cross(hint).Unit().Cross(first);
        if (second.Dot(second) < 0.25)
            second = first.Cross(Math.Abs(first.X) < 0.5 ? new Vector3D(1, 0, 0) : new Vector3D(0, 1, 0));
        second = second.Unit();
        return new Frame(first, second, first.Cross(second));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3D Coordinates(in Vector3D vector) => new(Along.Dot(vector), Across.Dot(vector), Up.Dot(vector));
}
