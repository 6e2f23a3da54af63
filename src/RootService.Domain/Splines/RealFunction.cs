namespace RootService.Domain;

/// <summary>A function of one real variable whose roots can be found. Instances are valid and immutable.</summary>
public abstract class RealFunction
{
    private protected RealFunction()
    {
    }
}
