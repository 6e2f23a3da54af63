using System.Text.Json.Nodes;

namespace RootService.IntegrationTests.Fuzzing;

/// <summary>
/// Each allowance of the intersection oracle has a case here whose answer follows from a formula, and which the oracle rejects
/// without that allowance. The service is not asked. In a request, @n is 2^52 + n, where doubles are whole numbers.
/// </summary>
public sealed class IntersectionOracleTests
{
    private const string Coarse = """{"degree":1,"knots":[@0,@0,@4,@4],"points":[[0,0],[32,0]]}""";

    private static readonly Dictionary<string, (string Request, string Hits, string Overlaps)> Cases = new()
    {
        // The crossing (0, 2.5) of this bow tie is also the pair (2.5, 5), with the parameters the other way round.
        ["a crossing on the seam"] = (
            """[{"degree":1,"knots":[0,0,1,2,3,4,5,5],"points":[[0,0],[1,1],[1,-1],[-1,1],[-1,-1],[0,0]]}]""",
            Hit("[0,2.5]", "[0,0]", "crossing", "[[-0.1,0.1],[2.4,2.6]]", curves: "[0,0]"), ""),

        // The knot (7.5, 0) is 1/(2√65) from the other leg. That pair is off the overlap, but joined to it through the corner.
        ["a pair across a corner"] = ("""
            [{"degree":1,"knots":[0,0,1,2,2],"points":[[0,0],[8,0],[0,1]]},
            {"degree":1,"knots":[0,0,1,2,3,3],"points":[[0,0],[7.5,0],[8,0],[0,1]]}],"tolerance":0.125
            """, "", Overlap("[[0,2],[0,3]]")),

        // The second curve leaps from x = 2 to 2.125, so its end there has the t of the overlap's end and is not on it.
        ["a hit over a gap"] = ("""
            [{"points":[[0,0],[4,0]]},{"degree":1,"knots":[0,0,1,1,2,2],"points":[[0,0],[2,0],[2.125,0],[2.125,1]]}]
            """, Hit("[0.53125,1]", "[2.125,0]", "endpoint", "[[0.53,0.54],[1,1.1]]"), Overlap("[[0,0.5],[0,1]]")),

        // x = 9, 17 and 19 are at s = @1.125, @2.125 and @2.375. The knot at 17 lies past the rounded end.
        ["a knot past a rounded end"] = (
            $$"""[{{Coarse}},{"degree":1,"knots":[0,0,1,2,2],"points":[[9,0],[17,0],[19,0]]}]""", "", Overlap("[[@1,@2],[0,2]]")),
        ["both ends in one double"] = ($$"""[{{Coarse}},{"points":[[9,0],[11,0]]}]""", "", Overlap("[[@1,@1],[0,1]]")),

        // The segments share x from 0 to 2, which is the first quarter of each.
        ["an overlap inside one double"] = ("""
            [{"degree":1,"knots":[@0,@0,@1,@1],"points":[[0,0],[8,0]]},
            {"degree":1,"knots":[@0,@0,@1,@1],"points":[[2,0],[-6,0]]}]
            """, "", Overlap("[[@0,@0],[@0,@0]]")),

        // y = x² for x = 2(s − @1.5) has its vertex between two doubles, and is 2^-10 below the line there.
        ["a tangency between two doubles"] = ("""
            [{"degree":2,"knots":[@0,@0,@0,@4,@4,@4],"points":[[-3,9],[1,-15],[5,25]]},
            {"points":[[-8,0.0009765625],[8,0.0009765625]]}],"tolerance":0.001953125
            """, Hit("[@2,0.5]", "[0,0]", "touching", "[[@1,@2],[0.49,0.51]]", multiplicity: 2, distance: "0.0009765625"), ""),

        // x = 8u − 16u² is 3/4 at u = 1/8 and 3/8, which round to one double.
        ["two crossings with the same fields"] = (
            """[{"degree":2,"knots":[@0,@0,@0,@1,@1,@1],"points":[[0,0],[4,0],[-8,0]]},{"points":[[0.75,-1],[0.75,1]]}]""",
            string.Join(',', Enumerable.Repeat(Hit("[@0,0.5]", "[0.75,0]", "crossing", "[[@0,@1],[0.49,0.51]]"), 2)), ""),

        // The same x is 15/16 at u = 3/16 and 5/16, and 1 between. So one contact at a right angle has two exact crossings.
        ["a fold in a contact"] = (
            """[{"points":[[0,0],[4,0],[-8,0]]},{"points":[[0.9375,-1],[0.9375,1]]}],"tolerance":0.125""",
            Hit("[0.1875,0.5]", "[0.9375,0]", "touching", "[[0.14,0.36],[0.43,0.57]]"), ""),

        // The crossings at u = 1/8 and 3/8 are joined only round the tip (1, 0), which is 1/(4√17) from the line.
        ["a way round a fold"] = (
            """[{"points":[[0,0],[4,0],[-8,0]]},{"points":[[-1.25,-0.5],[2.75,0.5]]}],"tolerance":0.125""",
            Hit("[0.125,0.5]", "[0.75,0]", "touching", "[[0.02,0.48],[0.37,0.6]]"), ""),

        // It runs along the segment from x = 3/4 to its tip and back: two overlaps, whose ends at the turn are no doubles.
        ["a turn inside one double"] = ("""
            [{"degree":2,"knots":[@0,@0,@0,@1,@1,@1],"points":[[0,0],[4,0],[-8,0]]},
            {"degree":1,"knots":[@0,@0,@1,@1],"points":[[0.75,0],[4,0]]}]
            """, "", string.Join(',', Enumerable.Repeat(Overlap("[[@0,@0],[@0,@0]]"), 2))),

        // The ends are 17/64 apart: more than the tolerance, less than 1.1 times it. They need not be joined.
        ["ends between near and far"] = ("""
            [{"degree":1,"knots":[0,0,1,2,3,3],"points":[[0,0],[8,8],[0,8],[0,0.265625]]},{"points":[[-4,0],[4,0]]}],
            "tolerance":0.25
            """, Hit("[0,0.5]", "[0,0]", "endpoint", "[[0,0.1],[0.4,0.6]]"), ""),

        // (0, 1) is at s = @2.875, which rounds to the end of the closed curve but is a whole unit from its seam.
        ["a hit that rounds to the seam"] = (
            """[{"degree":1,"knots":[@0,@0,@1,@2,@3,@3],"points":[[0,0],[8,0],[0,8],[0,0]]},{"points":[[0,1],[-1,1]]}]""",
            Hit("[@3,0]", "[0,1]", "endpoint", "[[@2,@3],[0,0.1]]"), ""),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_true_answer_passes(string name) => Assert.Empty(Faults(Cases[name]));

    [Theory]
    [MemberData(nameof(Names))]
    public void No_allowance_excuses_an_empty_answer(string name) =>
        Assert.Contains("is missed", Faults((Cases[name].Request, "", "")));

    [Fact]
    public void An_overlap_does_not_excuse_the_end_over_its_gap() =>
        Assert.Contains("is missed", Faults(Cases["a hit over a gap"] with { Hits = "" }));

    /// <summary>The second curve comes back, and crosses the first at x = 6.</summary>
    [Fact]
    public void An_overlap_inside_one_double_excuses_no_other_contact()
    {
        const string Request = """
            [{"degree":1,"knots":[@0,@0,@1,@1],"points":[[0,0],[8,0]]},
            {"degree":1,"knots":[@0,@0,@1,@4,@8,@8],"points":[[2,0],[-6,0],[6,4],[6,-4]]}]
            """;
        string overlap = Overlap("[[@0,@0],[@0,@0]]");

        Assert.Empty(Faults((Request, Hit("[@1,@6]", "[6,0]", "crossing", "[[@0,@1],[@5,@7]]"), overlap)));
        Assert.Contains("is missed", Faults((Request, "", overlap)));
    }

    [Fact]
    public void An_overlap_inside_one_double_must_be_real() => Assert.Contains("far apart", Faults((
        Cases["an overlap inside one double"].Request.Replace("[[2,0],[-6,0]]", "[[2,1],[-6,1]]"), "",
        Overlap("[[@0,@0],[@0,@0]]"))));

    [Fact]
    public void A_fold_does_not_excuse_the_wrong_kind() => Assert.Contains(
        "stands for 2 crossings",
        Faults(Cases["a fold in a contact"] with { Hits = Cases["a fold in a contact"].Hits.Replace("touching", "crossing") }));

    /// <summary>The arch touches the line at s = 1/2. The hit lies beside that, with intervals that leave it no room.</summary>
    [Fact]
    public void The_intervals_do_not_choose_where_a_better_place_may_lie() => Assert.Contains("of the gap is least", Faults((
        """[{"points":[[0,0],[1,2],[2,0]]},{"points":[[0,1.000000000000001],[2,1.000000000000001]]}]""",
        Hit("[0.5000000001,0.5000000001]", "[1.0000000002,1]", "touching", "[[0.5000000001,0.6],[0.5000000001,0.6]]", 2), "")));

    /// <summary>y = (2s − 1)^6 touches the axis at s = 1/2.</summary>
    [Fact]
    public void A_high_multiplicity_has_its_place_judged()
    {
        const string Request = """
            [{"points":[[-3,1],[-2,-1],[-1,1],[0,-1],[1,1],[2,-1],[3,1]]},{"points":[[-4,0],[4,0]]}]
            """;
        string At(string t, string point) => Hit(t, point, "touching", "[[0.49,0.51],[0.49,0.51]]", multiplicity: 6);

        Assert.Empty(Faults((Request, At("[0.5,0.5]", "[0,0]"), "")));
        Assert.Contains("derivative 5", Faults((Request, At("[0.500244140625,0.50018310546875]", "[0.00146484375,0]"), "")));
    }

    /// <summary>The second curve stays at (2, 0), before its leap to (3, 3), while the first moves by 1/16.</summary>
    [Fact]
    public void To_stand_still_at_a_gap_is_to_stay_on_one_side()
    {
        var line = new ExactCurve(JsonNode.Parse("""{"points":[[0,0],[4,0]]}""")!);
        var leap = new ExactCurve(JsonNode.Parse("""{"degree":1,"knots":[0,0,1,1,2,2],"points":[[2,1],[2,0],[3,3],[4,4]]}""")!);
        var pair = new CurvePair(line, leap, tolerance: 0.125);

        Assert.True(pair.Joins((0.5, 1), (0.515625, 1), pair.Near));
        Assert.False(pair.Joins((0.5, 1), (0.5625, 1), pair.Near));
    }

    private static string Hit(
        string t, string point, string kind, string intervals, int multiplicity = 1, string distance = "0",
        string curves = "[0,1]") => $$"""
        {"curves":{{curves}},"t":{{t}},"point":{{point}},"distance":{{distance}},"multiplicity":{{multiplicity}},
        "kind":"{{kind}}","intervals":{{intervals}}}
        """;

    private static string Overlap(string intervals) => $$"""{"curves":[0,1],"intervals":{{intervals}}}""";

    private static JsonObject Parse(string fields) => JsonNode.Parse("{" + Enumerable.Range(0, 10)
        .Aggregate(fields, (text, n) => text.Replace($"@{n}", $"{(1L << 52) + n}")) + "}")!.AsObject();

    private static string Faults((string Request, string Hits, string Overlaps) known)
    {
        JsonObject answer = Parse($"\"intersections\":[{known.Hits}],\"overlaps\":[{known.Overlaps}]");
        return string.Join("; ", IntersectionOracle.Faults(Parse($"\"curves\":{known.Request}"), answer, []));
    }
}
