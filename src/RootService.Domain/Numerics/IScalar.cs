namespace RootService.Domain;

/// <summary>
/// Arithmetic that loses nothing silently. A formula written once over this interface runs in <see cref="Ball"/>,
/// which carries its error bound, and in <see cref="Rational"/>, which is exact.
/// </summary>
internal interface IScalar<T>
    where T : struct, IScalar<T>
{
    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator -(T value);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    /// <summary>The exact value of a finite double.</summary>
    static abstract T From(double value);

    static abstract T Abs(T value);

    static abstract T Max(T left, T right);
}
