namespace RootService.IntegrationTests.Fuzzing;

/// <summary>The kinds of question that the generated fuzzers ask.</summary>
internal static class Families
{
    public static readonly (string Name, Func<Random, Question> Draw)[] OfOne =
    [
        ("splines", SplineQuestions.Draw),
        ("power", PowerQuestions.Draw),
        ("samples", FittedQuestions.Samples),
        ("piecewise", FittedQuestions.Piecewise),
        ("crowded", FittedQuestions.Crowded),
        ("paired", FittedQuestions.Paired),
        ("extreme", FittedQuestions.Extreme),
        ("options", OptionQuestions.Draw),
        ("plane", random => CurveQuestions.Plane(random)),
        ("closest", random => CurveQuestions.Closest(random)),
        ("extrema", random => CurveQuestions.Extrema(random)),
        ("loops", CurveQuestions.Loop),
    ];

    public static readonly (string Name, Func<Random, Question> Draw)[] OfPairs =
    [
        ("pairs", Placed(Scenes.Pairs)),
        ("tangent", Placed(Scenes.Tangent)),
        ("near", Placed(Scenes.Near)),
        ("ends", Placed(Scenes.Ends)),
        ("overlaps", Placed(Scenes.Overlaps)),
        ("self", Placed(Scenes.Self)),
        ("space", Placed(Scenes.Space)),
        ("tolerance", Placed(Scenes.Tolerance)),
        ("grid", random => Scenes.Grid(random).Ask()),
        ("awkward", CurveQuestions.Intersections),
    ];

    /// <summary>A trial asks one question, and has its oracle judge the answer.</summary>
    public static IEnumerable<(string, Func<Random, Task>)> Trials((string Name, Func<Random, Question> Draw)[] families) =>
        Trials(families, question => question.CheckedAnswerAsync());

    public static IEnumerable<(string, Func<Random, Task>)> Trials(
        (string Name, Func<Random, Question> Draw)[] families, Func<Question, Task> trial) =>
        families.Select(family => (family.Name, (Func<Random, Task>)(random => trial(family.Draw(random)))));

    private static Func<Random, Question> Placed(Func<Random, Scene> draw) => random => draw(random).Placed(random).Ask();
}
