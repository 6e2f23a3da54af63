namespace RootService.Domain.Forms.Samples;

/// <summary>The straight lines between neighbouring samples.</summary>
internal readonly ref struct Chords(Span<double> widths, Span<double> slopes)
{
    public Span<double> Widths { get; } = widths;

    public Span<double> Slopes { get; } = slopes;

    public int Count => Widths.Length;
}
