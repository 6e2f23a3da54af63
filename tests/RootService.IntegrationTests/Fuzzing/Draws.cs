namespace RootService.IntegrationTests.Fuzzing;

internal static class Draws
{
    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];

    public static bool OneIn(this Random random, int odds) => random.Next(odds) == 0;
}
