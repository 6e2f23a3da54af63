using System.Text.Json.Nodes;

namespace RootService.IntegrationTests.Fuzzing;

/// <summary>The oracle for pieces passes the service's answer, and names the fault in a copy with one field replaced.</summary>
public sealed class PiecesOracleTests
{
    private const string Constant = """
        {"piecewise":{"breaks":[0,1,1.000001,2],"coefficients":[[0,0,145.8],[0,0,145.8],[0,0,145.8]]},"level":145.9}
        """;

    private const string Steps = """{"samples":{"x":[0,1,1,2,3],"y":[-1,-1,1,0,0],"method":"linear"}}""";
    private const string Cube = """{"samples":{"x":[-1,0,1,2],"y":[-1,0,1,8]}}""";

    /// <summary>x² + 1, then 2 + 2u + u²: the derivative 2x is 3 at 1.5.</summary>
    private const string Slope = """{"piecewise":{"breaks":[0,1,2],"coefficients":[[1,0,1],[1,2,2]]},"derivative":1,"level":3}""";

    /// <summary>The line x − 1 is in its band up to 1, and out of it just after, before it reaches the level.</summary>
    private const string Passing =
        """{"piecewise":{"breaks":[0,1,2],"coefficients":[[1,-1],[1,0]],"layout":"rows"},"level":4e-14}""";

    private const string ShortPlateau = """{"samples":{"x":[-1000,0,1,1000],"y":[1,1e-17,1e-17,1],"method":"linear"}}""";

    /// <summary>3x / (1 + 2x) has the slope 3 / (1 + 2x)².</summary>
    private const string Quotient = """{"bernstein":{"coefficients":[0,1],"weights":[1,3]},"derivative":1,"level":0.75}""";

    [Theory]
    [InlineData(Constant, "roots", "[{'x':1,'multiplicity':2,'kind':'touching','interval':[1,1.000001]}]", "far from the level")]
    [InlineData(Constant, "zeroIntervals", "[[1,1.000001]]", "strays from the level")]
    [InlineData(Steps, "jumps", "[]", "the jumps are {}, not {1}")]
    [InlineData(Steps, "jumps", "[1,2]", "the jumps are {1 2}")]
    [InlineData(Steps, "zeroIntervals", "[]", "not {[2, 3]}")]
    [InlineData(Steps, "diagnostics/signChanges", "2", "the sign changes are")]
    [InlineData(Steps, "diagnostics/disconnections", "[]", "the disconnections are")]
    [InlineData(Cube, "roots", "[]", "is missed")]
    [InlineData(Cube, "roots", "[{'x':0,'multiplicity':1,'kind':'rising','interval':[0,0]}]", "has multiplicity 3")]
    [InlineData(Cube, "roots", "[{'x':0,'multiplicity':3,'kind':'falling','interval':[0,0]}]", "is rising")]
    [InlineData(Cube, "roots", "[{'x':1e-6,'multiplicity':3,'kind':'rising','interval':[0,1e-6]}]", "not next to")]
    [InlineData(Cube, "roots", "[{'x':0,'multiplicity':3,'kind':'rising','interval':[-1e-4,1e-4]}]", "much wider")]
    [InlineData(Cube, "diagnostics/unresolved", "[[-5e-5,5e-5]]", "is not unresolved")]
    [InlineData(Slope, "roots", "[{'x':1.5,'multiplicity':1,'kind':'rising','interval':[1.6,1.6]}]", "misses it")]
    [InlineData(Passing, "roots", "[{'x':1,'multiplicity':1,'kind':'touching','interval':[1,1]}]", "1 is no root")]
    [InlineData(ShortPlateau, "zeroIntervals", "[[0,1]]", "the zero intervals are")]
    [InlineData(ShortPlateau, "diagnostics/warnings", "[]", "0 warnings name")]
    [InlineData(Quotient, "roots", "[]", "is missed")]
    public async Task A_doctored_answer_is_caught(string request, string path, string lie, string fault)
    {
        var question = new Question(Question.Roots, JsonNode.Parse(request)!.AsObject());
        JsonNode answer = await question.CheckedAnswerAsync();

        (path.Contains('/') ? answer["diagnostics"]! : answer)[path.Split('/')[^1]] = JsonNode.Parse(lie.Replace('\'', '"'));

        Assert.Contains(fault, string.Join("; ", question.AsRead().Faults(answer)));
    }

    [Fact]
    public async Task What_was_planted_must_come_back()
    {
        var question = new Question(Question.Roots, JsonNode.Parse(Cube)!.AsObject());
        JsonNode answer = await question.CheckedAnswerAsync();

        Assert.Contains("came back as [3]", Assert.Single((question.AsRead() with { Planted = [(0, 4)] }).Faults(answer)));
    }

    /// <summary>The tip of this tent leaves its band on one side, between two zeros. Twice the band holds both.</summary>
    [Fact]
    public async Task A_root_that_is_planted_beside_a_corner_may_have_a_twin()
    {
        double height = Math.ScaleB(3, -46);
        var piecewise = new { breaks = new[] { -1, 0, 1 }, coefficients = new[] { new[] { 1, height - 1 }, [-1, height] } };
        var question = new Question(Question.Roots, Json.Of(new { piecewise })) { Planted = [(-height, 1)] };

        Assert.Equal(2, (await question.CheckedAnswerAsync())["roots"]!.AsArray().Count);
    }

    /// <summary>The line is −1 at its start, and zero 1e-17 before it.</summary>
    [Fact]
    public async Task A_root_of_a_continuation_may_round_to_the_end()
    {
        JsonNode request = JsonNode.Parse("""{"piecewise":{"breaks":[1,2],"coefficients":[[-1e17,-1]]},"extrapolate":true}""")!;

        JsonNode answer = await new Question(Question.Roots, request.AsObject()).CheckedAnswerAsync();

        Assert.Equal(1, (double)Assert.Single(answer["roots"]!.AsArray())!["x"]!, 1e-15);
    }

    [Fact]
    public void A_fits_slopes_are_those_of_the_exact_fit()
    {
        var random = new Random(1);
        for (int round = 0; round < 500; round++)
        {
            double[] x = random.OneIn(2) ? random.PairedBreaks(random.Next(2, 8)) : random.Breaks(random.Next(2, 9));
            double[] y = Draws.Many(x.Length, () => random.Between(-1, 1));
            string method = random.Pick("cubic", "natural", "periodic", "pchip", "akima");
            y[^1] = method == "periodic" ? y[0] : y[^1];
            double[] exact = [.. ExactSlopes.Of(method, Fraction.Of(x), Fraction.Of(y)).Select(slope => slope.Rounded())];
            double steepest = exact.Concat(x.Skip(1).Select((end, i) => (y[i + 1] - y[i]) / (end - x[i]))).Max(Math.Abs);

            Assert.All(
                exact.Zip(Reading.SlopesOf(Json.Of(new { x, y, method }))),
                pair => Assert.Equal(pair.First, pair.Second, 1e-13 * steepest));
        }
    }
}
