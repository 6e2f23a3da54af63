namespace RootService.Oracles;

/// <summary>A point or a vector in any dimension.</summary>
internal sealed class ExactPoint(IEnumerable<Fraction> coordinates)
{
    public Fraction[] Coordinates { get; } = [.. coordinates];

    public Fraction Length => Dot(this).SquareRoot();

    public Fraction this[int axis] => Coordinates[axis];

    public static implicit operator ExactPoint(double[] coordinates) => new(Fraction.Of(coordinates));

    public static ExactPoint operator +(ExactPoint a, ExactPoint b) => new(a.Coordinates.Zip(b.Coordinates, (p, q) => p + q));

    public static ExactPoint operator -(ExactPoint a, ExactPoint b) => new(a.Coordinates.Zip(b.Coordinates, (p, q) => p - q));

    public static ExactPoint operator *(ExactPoint a, Fraction factor) => new(a.Coordinates.Select(p => p * factor));

    public Fraction Dot(ExactPoint other) => Fraction.Sum(Coordinates.Zip(other.Coordinates, (p, q) => p * q));

    public bool IsWithin(Fraction distance, ExactPoint other) => (this - other).Dot(this - other) <= distance * distance;

    public ExactPoint Shortened(int bits) => new(Coordinates.Select(p => p.Shortened(bits)));

    public double[] Rounded() => [.. Coordinates.Select(p => p.Rounded())];

    public override string ToString() => $"({string.Join<Fraction>(", ", Coordinates)})";
}
