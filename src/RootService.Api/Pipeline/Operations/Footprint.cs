using RootService.Api.Pipeline.Capacity;

namespace RootService.Api.Pipeline.Operations;

/// <summary>
/// The memory that an operation needs, in bytes for each number of its request. One whose answer can outgrow its request adds
/// to that with <see cref="Allowance.Expect"/>.
/// </summary>
/// <param name="Built">For the library's objects and their indexes, which last as long as the request.</param>
/// <param name="Working">The most for the work and the answer's bytes.</param>
internal readonly record struct Footprint(int Built, int Working)
{
    /// <summary>Allows for a root, or the like, at nearly every number.</summary>
    public static Footprint Default => new(Built: 16, Working: 256);

    public void Claim(Allowance memory, long commonNumbers = 0)
    {
        memory.Charge(Built * memory.Numbers);
        memory.Expect(Working * (memory.Numbers + commonNumbers));
    }
}
