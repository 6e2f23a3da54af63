using System.Text.Json.Nodes;

namespace RootService.IntegrationTests;

public class CurvesTests
{
    /// <summary>(2t, 4t(1 − t)): an arch from (0, 0) over (1, 1) to (2, 0).</summary>
    private const string Arch = """ "curve":{"degree":2,"knots":[0,1],"multiplicities":[3,3],"points":[[0,0],[1,2],[2,0]]} """;

    [Fact]
    public async Task A_tangency_comes_once_with_a_point_of_the_curves_dimension()
    {
        JsonNode answer = await Service.Client.AnswerAsync(
            "/v1/curves/plane-intersections", $$"""{ {{Arch}}, "plane":{"point":[7,1],"normal":[0,3]} }""");
        JsonNode hit = Assert.Single(answer["intersections"]!.AsArray())!;
        Assert.Equal((0.5, 2, "touching"), ((double)hit["t"]!, (int)hit["multiplicity"]!, (string)hit["kind"]!));
        Assert.Equal([1, 1], hit["point"].Numbers());
        Assert.True((bool)answer["diagnostics"]!["certified"]!);
    }

    [Fact]
    public async Task A_curve_within_the_tolerance_of_the_plane_overlaps_it_on_the_interval()
    {
        JsonNode answer = await Service.Client.AnswerAsync("/v1/curves/plane-intersections", """
            {
              "curve": { "degree": 1, "knots": [0, 0, 1, 1], "points": [[0, 0, 1e-8], [1, 2, -1e-8]] },
              "plane": { "point": [0, 0, 0], "normal": [0, 0, 1] }, "tolerance": 1e-7, "interval": [0.25, 9]
            }
            """);
        Assert.Equal("[[0.25,1]]", answer["overlaps"]!.ToJsonString());
        Assert.Empty(answer["intersections"]!.AsArray());
    }

    [Fact]
    public async Task The_closest_point_has_its_parameter_and_distance()
    {
        JsonNode answer = await Service.Client.AnswerAsync("/v1/curves/closest-point", $$"""{ {{Arch}}, "point":[1,4] }""");
        Assert.Equal((0.5, 3), ((double)answer["t"]!, (double)answer["distance"]!));
        Assert.Equal([1, 1], answer["point"].Numbers());
    }

    [Fact]
    public async Task Extrema_give_the_tight_box_and_the_turns()
    {
        JsonNode answer = await Service.Client.AnswerAsync("/v1/curves/extrema", $$"""{ {{Arch}} }""");
        Assert.Equal("""{"min":[0,0],"max":[2,1]}""", answer["boundingBox"]!.ToJsonString());
        Assert.Equal(2, answer["axes"]!.AsArray().Count);
        Assert.Equal(
            """{"axis":"y","turningPoints":[{"t":0.5,"point":[1,1],"kind":"maximum"}],"constantIntervals":[]}""",
            answer["axes"]![1]!.ToJsonString());
    }

    [Theory]
    [InlineData("plane-intersections", """, "plane":{"point":[1,0],"normal":[1,0]}""", "intersections")]
    [InlineData("closest-point", """, "point":[1,4]""", "distance")]
    [InlineData("extrema", "", "boundingBox")]
    public async Task A_batch_answers_each_item_as_the_single_route_does(string route, string rest, string field)
    {
        string item = $$"""{ "id":"a", {{Arch}} {{rest}} }""";
        JsonNode single = await Service.Client.AnswerAsync($"/v1/curves/{route}", item);
        JsonNode batch = await Service.Client.AnswerAsync($"/v1/curves/{route}/batch", $$"""{ "requests":[{}, {{item}}] }""");
        Assert.Equal(400, (int)batch["results"]![0]!["error"]!["status"]!);
        Assert.Equal("a", (string)batch["results"]![1]!["id"]!);
        Assert.Equal(single[field]!.ToJsonString(), batch["results"]![1]![field]!.ToJsonString());
    }

    [Theory]
    [InlineData("plane-intersections", $$"""{ {{Arch}}, "plane":{"point":[0,0],"normal":[0,0]} }""", "plane.normal")]
    [InlineData("plane-intersections", $$"""{ {{Arch}}, "plane":{"point":[0,0,0],"normal":[0,1]} }""", "plane.point")]
    [InlineData("plane-intersections", $$"""{ {{Arch}}, "plane":{"point":[0,0],"normal":[0,1]}, "tolerance":-1 }""", "tolerance")]
    [InlineData("plane-intersections", $$"""{ {{Arch}} }""", "plane")]
    [InlineData("closest-point", $$"""{ {{Arch}}, "point":[1] }""", "point")]
    [InlineData("extrema", """{"curve":{"degree":1,"knots":[0,0,1,1],"points":[[0,0],[1,1,1]]}}""", "curve.points[1]")]
    [InlineData("extrema", """{"curve":{"degree":1,"knots":[0,0,1,1],"points":[[0,0],null]}}""", "curve.points[1]")]
    [InlineData(
        "extrema", """{"curve":{"degree":1,"knots":[0,0,1,1],"points":[[0,0],[1,1]],"weights":[1,0]}}""", "curve.weights[1]")]
    [InlineData("extrema", """{"curve":{"degree":1,"knots":[0,0,1],"points":[[0,0],[1,1]]}}""", "curve.knots")]
    public async Task Bad_curves_are_refused_by_field(string route, string request, string field) =>
        Assert.Contains(
            "expected", await Service.Client.RefusalAsync($"/v1/curves/{route}", request, field), StringComparison.Ordinal);
}
