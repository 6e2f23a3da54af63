using System.Text.Json.Nodes;

namespace RootService.IntegrationTests.Fuzzing;

/// <summary>
/// Each oracle passes an answer that follows from a formula, and names the fault in a doctored copy. The service is not asked.
/// </summary>
public sealed class OracleTests
{
    private static readonly Dictionary<string, (string Route, string Request, string Answer)> Cases = new()
    {
        // 192·(x − 1/4)²·(x − 3/4)
        ["spline"] = (Question.Roots, """{"bernstein":{"coefficients":[-9,19,-33,27]}}""", """
            "roots":[{"x":0.25,"multiplicity":2,"kind":"touching","interval":[0.24999999,0.25000001]},
            {"x":0.75,"multiplicity":1,"kind":"rising","interval":[0.75,0.75]}],"zeroIntervals":[],"jumps":[]
            """),
        ["steps"] = (Question.Roots, """{"bspline":{"knots":[0,0,1,1,2,3,3],"coefficients":[-1,-1,1,0,0]}}""", """
            "roots":[],"zeroIntervals":[[2,3]],"jumps":[1]
            """),

        // (x − 1)³ − 2^-32·(x − 1) stays in its band between its three zeros, though its slope at 1 is far out of its own.
        ["unresolved"] = (Question.Roots, """{"power":{"coefficients":[-0.9999999997671694,2.9999999997671694,-3,1]}}""", """
            "roots":[{"x":0.9999847412109375,"multiplicity":1,"kind":"rising","interval":[0.9999847412109375,0.9999847412109375]},
            {"x":1,"multiplicity":1,"kind":"falling","interval":[1,1]},
            {"x":1.0000152587890625,"multiplicity":1,"kind":"rising","interval":[1.0000152587890625,1.0000152587890625]}],
            "zeroIntervals":[],"jumps":[],
            "diagnostics":{"certified":true,"warnings":["unresolved"],"unresolved":[[0.99996,1.00004]]}
            """),
        ["beyond"] = (Question.Roots, """
            {"bernstein":{"coefficients":[1,2]},"extrapolate":true,"interval":[-3,3],"tolerance":0}
            """, """
            "roots":[{"x":-1,"multiplicity":1,"kind":"rising","interval":[-1,-1]}],"zeroIntervals":[],"jumps":[]
            """),
        ["support"] = (Question.Roots, """
            {"bspline":{"knots":[0,1,2,3],"coefficients":[2,4],"fullSupport":true},"level":1,"interval":[0.25,2],"tolerance":0}
            """, """
            "roots":[{"x":0.5,"multiplicity":1,"kind":"rising","interval":[0.5,0.5]}],"zeroIntervals":[],"jumps":[]
            """),
        ["plane"] = (Question.Plane, """
            {"curve":{"degree":1,"knots":[0,0,1,1,2,2],"points":[[0,-1],[1,0],[3,1],[3,2]]},
            "plane":{"point":[0,0],"normal":[0,1]}}
            """, """
            "intersections":[{"t":1,"point":[1,0],"multiplicity":1,"kind":"rising","interval":[1,1]}],"overlaps":[],"jumps":[]
            """),
        ["closest"] = (Question.Closest, """
            {"curve":{"degree":1,"knots":[0,0,1,2,3,3],"points":[[0,0],[4,0],[1,1],[1,-1]]},"point":[1,0]}
            """, """
            "t":0.25,"point":[1,0],"distance":0
            """),
        ["extrema"] = (Question.Extrema, """{"curve":{"points":[[0,0],[1,2],[2,0]]}}""", """
            "boundingBox":{"min":[0,0],"max":[2,1]},"axes":[{"turningPoints":[],"constantIntervals":[]},
            {"turningPoints":[{"t":0.5,"point":[1,1],"kind":"maximum"}],"constantIntervals":[]}]
            """),

        // The arch (2s, 4s(1 − s)) is at height 3/4 for s = 1/4 and 3/4.
        ["crossing"] = (Question.Intersections, """
            {"curves":[{"points":[[0,0],[1,2],[2,0]]},{"points":[[0,0.75],[1,0.75]]}]}
            """, """
            "intersections":[{"curves":[0,1],"t":[0.25,0.5],"point":[0.5,0.75],"distance":0,"multiplicity":1,"kind":"crossing",
            "intervals":[[0.24,0.26],[0.49,0.51]]}],"overlaps":[]
            """),
        ["tangent"] = (Question.Intersections, """{"curves":[{"points":[[0,0],[1,2],[2,0]]},{"points":[[0,1],[2,1]]}]}""", """
            "intersections":[{"curves":[0,1],"t":[0.5,0.5],"point":[1,1],"distance":0,"multiplicity":2,"kind":"touching",
            "intervals":[[0.49,0.51],[0.49,0.51]]}],"overlaps":[]
            """),
        ["junction"] = (Question.Intersections, """{"curves":[{"points":[[0,0],[2,0]]},{"points":[[1,1e-16],[1,1]]}]}""", """
            "intersections":[{"curves":[0,1],"t":[0.5,0],"point":[1,0],"distance":1e-16,"multiplicity":1,"kind":"endpoint",
            "intervals":[[0.49,0.51],[0,0.01]]}],"overlaps":[]
            """),

        // Gaps that a tolerance closes: a segment that stops short, and two that pass each other in space.
        ["short"] = (Question.Intersections, """
            {"curves":[{"points":[[0,0],[2,0]]},{"points":[[1,0.75],[1,2]]}],"tolerance":0.8}
            """, """
            "intersections":[{"curves":[0,1],"t":[0.5,0],"point":[1,0],"distance":0.75,"multiplicity":1,"kind":"endpoint",
            "intervals":[[0.3,0.7],[0,0.1]]}],"overlaps":[]
            """),
        ["passing"] = (Question.Intersections, """
            {"curves":[{"points":[[0,0,0],[8,0,0]]},{"points":[[4,-4,0.75],[4,4,0.75]]}],"tolerance":0.8}
            """, """
            "intersections":[{"curves":[0,1],"t":[0.5,0.5],"point":[4,0,0],"distance":0.75,"multiplicity":1,"kind":"crossing",
            "intervals":[[0.4,0.6],[0.4,0.6]]}],"overlaps":[]
            """),
        ["overlap"] = (Question.Intersections, """
            {"curves":[{"points":[[0,0],[1,2],[2,0]]},{"points":[[1,1],[0.5,1],[0,0]]}]}
            """, """
            "intersections":[],"overlaps":[{"curves":[0,1],"intervals":[[0,0.5],[1,0]]}]
            """),

        // (u², u³ − u) for u from −2 to 2, times 3, has its node at u = ±1.
        ["loop"] = (Question.Intersections, """{"curves":[{"points":[[12,-18],[-4,26],[-4,-26],[12,18]]}]}""", """
            "intersections":[{"curves":[0,0],"t":[0.25,0.75],"point":[3,0],"distance":0,"multiplicity":1,"kind":"crossing",
            "intervals":[[0.24,0.26],[0.74,0.76]]}],"overlaps":[]
            """),
    };

    [Fact]
    public void The_true_answers_pass() => Assert.All(Cases.Keys, name => Assert.Empty(Faults(name, Answer(name))));

    /// <summary>The path leads through the answer to a node, which gets the value, or is removed if there is none.</summary>
    [Theory]
    [InlineData("spline", "roots/0", null, "is missed")]
    [InlineData("spline", "roots/1/x", "0.7500000000000002", "not next to")]
    [InlineData("spline", "roots/1/x", "0.5", "is no root")]
    [InlineData("spline", "roots/0/x", "0.250000001", "not next to")]
    [InlineData("spline", "roots/0/multiplicity", "3", "multiplicity")]
    [InlineData("spline", "roots/1/kind", "'falling'", "not falling")]
    [InlineData("spline", "roots/0/interval", "[0.2,0.3]", "much wider")]
    [InlineData("spline", "roots/1", "{'x':0.25,'multiplicity':1,'kind':'rising','interval':[0.25,0.25]}", "2 roots stand for")]
    [InlineData("spline", "diagnostics/unresolved", "[[0.2499,0.2501]]", "is not unresolved")]
    [InlineData("spline", "diagnostics/certified", "false", "not certified")]
    [InlineData("beyond", "roots/0", null, "is missed")]
    [InlineData("support", "roots/0", null, "is missed")]
    [InlineData("steps", "jumps/0", null, "jump at 1 is missed")]
    [InlineData("steps", "jumps", "[1,2]", "2 is no jump")]
    [InlineData("steps", "zeroIntervals/0", null, "in no zero interval")]
    [InlineData("steps", "zeroIntervals/0/0", "1", "is not flat")]
    [InlineData("unresolved", "roots/1", null, "is missed")]
    [InlineData("unresolved", "diagnostics/warnings", "[]", "no warning")]
    [InlineData("unresolved", "diagnostics/unresolved", "[[0.99998,1.00002]]", "only a part")]
    [InlineData("plane", "intersections/0/point", "[3,1]", "is not the point")]
    [InlineData("plane", "intersections/0/point/0", "1.00000000000002", "is not the point")]
    [InlineData("closest", "t", "2.5", "has t = 0.25")]
    [InlineData("closest", "point/0", "1.00000000000002", "the closest point is")]
    [InlineData("closest", "distance", "2e-14", "the distance is")]
    [InlineData("extrema", "boundingBox/max/1", "0.9999999999999999", "does not hold")]
    [InlineData("extrema", "boundingBox/min/0", "-1e-14", "is wider")]
    [InlineData("extrema", "axes/1/turningPoints/0", null, "maximum at 0.5 is missed")]
    [InlineData("extrema", "axes/1/turningPoints/0/kind", "'minimum'", "no minimum")]
    [InlineData("extrema", "axes/1/turningPoints/0/point/0", "1.00000000000001", "no maximum")]
    [InlineData("extrema", "axes/0/turningPoints", "[{'t':0,'point':[0,0],'kind':'endpoint'}]", "stops at no end")]
    [InlineData("extrema", "axes/0/constantIntervals", "[[0,1]]", "is not constant")]
    [InlineData("crossing", "intersections/0", null, "is missed")]
    [InlineData("crossing", "intersections/0/t/1", "0.500000000000003", "is not the exact crossing")]
    [InlineData("crossing", "intersections/0/t/1", "0.505", "is no contact")]
    [InlineData("crossing", "intersections/0/point/0", "0.50000000000002", "not on the first curve")]
    [InlineData("crossing", "intersections/0/distance", "2e-14", "wrong distance")]
    [InlineData("crossing", "intersections/0/kind", "'touching'", "crossing at an angle")]
    [InlineData("crossing", "intersections/0/multiplicity", "3", "crossing at an angle")]
    [InlineData("crossing", "intersections/0/kind", "'endpoint'", "holds no end")]
    [InlineData("crossing", "intersections/0/intervals/0/0", "0.255", "outside its intervals")]
    [InlineData("crossing", "overlaps", "[{'curves':[0,1],'intervals':[[0,0.5],[0,1]]}]", "far apart")]
    [InlineData("tangent", "intersections/0", null, "is missed")]
    [InlineData("junction", "intersections/0", null, "is missed")]
    [InlineData("junction", "intersections/0/kind", "'touching'", "is no endpoint")]
    [InlineData("overlap", "overlaps/0", null, "is missed")]
    [InlineData("overlap", "overlaps/0/intervals", "[[0,0.25],[1,0.5]]", "has no break")]
    [InlineData("overlap", "overlaps/0/intervals/1", "[0,1]", "far apart")]
    [InlineData("loop", "intersections/0", null, "is missed")]
    public void A_doctored_answer_fails(string name, string path, string? value, string fault)
    {
        JsonNode answer = Answer(name);
        static JsonNode? Child(JsonNode? node, string step) => int.TryParse(step, out int index) ? node![index] : node![step];
        string[] steps = path.Split('/');
        JsonNode parent = steps[..^1].Aggregate<string, JsonNode?>(answer, Child)!;
        JsonNode? replacement = value is null ? null : JsonNode.Parse(value.Replace('\'', '"'));
        if (!int.TryParse(steps[^1], out int last))
            parent[steps[^1]] = replacement;
        else if (replacement is null)
            parent.AsArray().RemoveAt(last);
        else
            parent[last] = replacement;

        Assert.Contains(fault, string.Join("; ", Faults(name, answer)));
    }

    /// <summary>The hit moves along the first curve, and stays in its contact with a point and a distance that agree.</summary>
    [Theory]
    [InlineData("tangent", "[0.5000000001,0.5000000001]", "[1.0000000002,1]", 0, "derivative 1 of the gap is least")]
    [InlineData("short", "[0.609375,0]", "[1.21875,0]", 0.78125, "is not as near as")]
    [InlineData("passing", "[0.52734375,0.5]", "[4.21875,0,0]", 0.78125, "is not as close as")]
    public void A_hit_at_another_place_of_its_contact_fails(string name, string t, string point, double distance, string fault)
    {
        JsonNode answer = Answer(name), hit = answer["intersections"]![0]!;
        (hit["t"], hit["point"], hit["distance"]) = (JsonNode.Parse(t), JsonNode.Parse(point), distance);

        Assert.Contains(fault, string.Join("; ", Faults(name, answer)));
    }

    [Fact]
    public void An_unresolved_stretch_that_is_passed_off_as_a_multiple_root_fails()
    {
        JsonNode answer = Answer("spline");
        answer["roots"] = JsonNode.Parse("""[{"x":1,"multiplicity":3,"kind":"rising","interval":[0.99996,1.00004]}]""");

        Assert.Contains("but it is not unresolved", Assert.Single(Faults("unresolved", answer)));
    }

    [Fact]
    public void A_contact_that_comes_twice_fails()
    {
        JsonNode answer = Answer("tangent");
        JsonNode again = answer["intersections"]![0]!.DeepClone();
        (again["t"], again["point"]) = (new JsonArray(0.500000001, 0.500000001), new JsonArray(1.000000002, 1.0));
        answer["intersections"]!.AsArray().Add(again);

        Assert.Contains("are one contact", string.Join("; ", Faults("tangent", answer)));
    }

    [Fact]
    public void What_was_planted_must_come_back()
    {
        Question spline = Ask("spline") with { Planted = [(0.25, 3)] };
        Question tangent = Ask("tangent") with { Contacts = [new(new[] { 1.0, 1 }, 4, "touching")] };

        Assert.Contains("came back as [2]", Assert.Single(spline.Faults(Answer("spline"))));
        Assert.Contains("came back as [(2, touching)]", Assert.Single(tangent.Faults(Answer("tangent"))));
    }

    private static Question Ask(string name) => new(Cases[name].Route, JsonNode.Parse(Cases[name].Request)!.AsObject());

    private static JsonNode Answer(string name)
    {
        JsonNode answer = JsonNode.Parse($"{{{Cases[name].Answer}}}")!;
        answer["diagnostics"] ??= JsonNode.Parse("""{"certified":true,"warnings":[]}""");
        return answer;
    }

    private static string[] Faults(string name, JsonNode answer) => [.. Ask(name).Faults(answer)];
}
