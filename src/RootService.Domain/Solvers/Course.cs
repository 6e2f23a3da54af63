namespace RootService.Domain.Solvers;

/// <summary>How a function rises and falls from left to right. Where it is constant, it does neither.</summary>
/// <param name="First">1 if it first rises, −1 if it first falls, and 0 if it does neither.</param>
/// <param name="Last">The same for what it does last.</param>
/// <param name="HasMinimum">True if it falls, and later rises.</param>
/// <param name="HasMaximum">True if it rises, and later falls.</param>
internal readonly record struct Course(sbyte First, sbyte Last, bool HasMinimum, bool HasMaximum)
{
    public Course Then(int slope) => Then(new Course((sbyte)slope, (sbyte)slope, false, false));

    public Course Then(Course next) => new(
        First == 0 ? next.First : First,
        next.Last == 0 ? Last : next.Last,
        HasMinimum || next.HasMinimum || (Last < 0 && next.First > 0),
        HasMaximum || next.HasMaximum || (Last > 0 && next.First < 0));

    /// <summary>True if, coming from one side of the level, it heads for the level and later back.</summary>
    public bool TurnsBack(int side) => side > 0 ? HasMinimum : HasMaximum;
}
