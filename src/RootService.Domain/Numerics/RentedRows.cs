namespace RootService.Domain.Numerics;

/// <summary>Scratch rows of one length, from a pool. They start with whatever was there.</summary>
internal readonly struct RentedRows(int rows, int length) : IDisposable
{
    private readonly double[] storage = ScratchPool<double>.Rent(checked(rows * length));

    public Span<double> this[int row] => storage.AsSpan(row * length, length);

    public void Dispose() => ScratchPool<double>.Return(storage);
}
