using System.Text.Json.Nodes;

namespace RootService.IntegrationTests;

public class FormsTests
{
    private const string Route = "/v1/roots";

    [Theory]
    [InlineData("""{"power":{"coefficients":[-6,1,1]}}""", new[] { -3.0, 2 })]
    [InlineData("""{"power":{"coefficients":[1,1,-6],"order":"Descending","domain":[0,9]}}""", new[] { 2.0 })]
    [InlineData("""{"power":{"coefficients":[-6,1,1]},"derivative":1}""", new[] { -0.5 })]
    [InlineData("""{"piecewise":{"breaks":[0,2,5],"coefficients":[[1,0,-1],[0,-2,3]]}}""", new[] { 1, 3.5 })]
    [InlineData(
        """{"piecewise":{"breaks":[0,2,5],"coefficients":[[1,0],[0,-2],[-1,3]],"layout":"columns"},"extrapolate":true}""",
        new[] { -1, 1, 3.5 })]
    [InlineData("""{"samples":{"x":[0,1,3],"y":[-4,-3,5]}}""", new[] { 2.0 })]
    [InlineData("""{"samples":{"x":[0,1,3],"y":[-4,-3,5],"method":"linear"}}""", new[] { 1.75 })]
    [InlineData("""{"samples":{"x":[0,3],"y":[-4,5],"method":"hermite","slopes":[0,6]}}""", new[] { 2.0 })]
    [InlineData("""{"bernstein":{"coefficients":[-1,1],"weights":[1,3]}}""", new[] { 0.25 })]
    [InlineData(
        """{"bspline":{"degree":1,"knots":[0,4],"multiplicities":[2,2],"coefficients":[-1,1],"weights":[3,1]}}""",
        new[] { 3.0 })]
    public async Task Each_form_is_solved_without_remarks(string request, double[] expected)
    {
        JsonNode answer = await Service.Client.AnswerAsync(Route, request);
        Assert.Equal(expected, Places(answer), (want, got) => Math.Abs(want - got) < 1e-14);
        Assert.True((bool)answer["diagnostics"]!["certified"]!);
        Assert.Empty(answer["diagnostics"]!["warnings"]!.AsArray());
    }

    [Theory]
    [InlineData("""{"bspline":{"degree":1,"knots":[0,0,2,2],"coefficients":[-1,3,0,0]}}""", "SciPy")]
    [InlineData("""{"bspline":{"degree":2,"knots":[0,0,2,2],"coefficients":[-1,1,3]}}""", "Rhino")]
    [InlineData("""{"piecewise":{"breaks":[0,2],"coefs":[2,-1]}}""", "MATLAB")]
    [InlineData("""{"piecewise":{"breaks":[0,0,2],"coefficients":[[7,2],[7,-1]],"layout":"columns"}}""", "no width")]
    [InlineData("""{"piecewise":{"breaks":[2,0],"coefficients":[[2],[3]],"layout":"columns"}}""", "descend")]
    [InlineData("""{"samples":{"x":[2,0],"y":[3,-1]}}""", "sorted")]
    public async Task The_line_2x_minus_1_as_tools_write_it_is_read_with_a_warning(string request, string remark)
    {
        JsonNode answer = await Service.Client.AnswerAsync(Route, request);
        Assert.Equal([0.5], Places(answer));
        Assert.Contains(remark, (string)Assert.Single(answer["diagnostics"]!["warnings"]!.AsArray())!, StringComparison.Ordinal);
    }

    [Fact]
    public async Task MATLABs_documented_fnzeros_results_come_back()
    {
        JsonNode flat = await Service.Client.AnswerAsync(
            Route, """{"bspline":{"degree":1,"knots":[1,1,2,3,4,5,6,7,7],"coefs":[1,0,1,-1,0,0,1],"fullSupport":true}}""");
        Assert.Equal([2, 3.5], Places(flat));
        Assert.Equal("[[5,6]]", flat["zeroIntervals"]!.ToJsonString());
        JsonNode jump = await Service.Client.AnswerAsync(
            Route, """{"bspline":{"degree":1,"knots":[0,0,1,1,2,2],"coefs":[-1,1,-1,1],"fullSupport":true}}""");
        Assert.Equal([0.5, 1.5], Places(jump));
        Assert.Equal([1.0], jump["jumps"].Numbers());
    }

    [Fact]
    public async Task Infinite_ends_are_null()
    {
        JsonNode answer = await Service.Client.AnswerAsync(
            Route, """{"piecewise":{"breaks":[0,1],"coefs":0},"extrapolate":true}""");
        Assert.Equal("[[null,null]]", answer["zeroIntervals"]!.ToJsonString());
        Assert.Equal("[null,null]", answer["diagnostics"]!["domain"]!.ToJsonString());
    }

    [Theory]
    [InlineData("""{"power":{"coefficients":[1,2],"order":"down"}}""", "power.order")]
    [InlineData("""{"power":{"coefficients":[1,2]},"derivative":-1}""", "derivative")]
    [InlineData("""{"power":{"coefficients":[1,2]},"samples":{"x":[0,1],"y":[0,1]}}""", "$")]
    [InlineData("""{"samples":{"x":[0,1,0],"y":[1,2,3]}}""", "samples.x[2]")]
    [InlineData("""{"piecewise":{"breaks":[0,1,2],"coefficients":[1,2,3,4]}}""", "piecewise.coefficients")]
    [InlineData("""{"piecewise":{"breaks":[0,1],"coefficients":[]}}""", "piecewise.coefficients")]
    [InlineData("""{"piecewise":{"breaks":[0,1],"coefficients":{}}}""", "piecewise.coefficients")]
    [InlineData("""{"piecewise":{"breaks":[0,1,2],"coefficients":[[1,2],3]}}""", "piecewise.coefficients[1]")]
    [InlineData("""{"bspline":{"degree":1,"knots":[0,1,2,3],"coefficients":[1,-1,0,0]}}""", "bspline.knots")]
    [InlineData(
        """{"bspline":{"degree":1,"knots":[0,1],"multiplicities":[2,2000000],"coefficients":[1,-1]}}""",
        "bspline.multiplicities[1]")]
    [InlineData("""{"bernstein":{"coefficients":[-1,1],"weights":[1,0]}}""", "bernstein.weights[1]")]
    [InlineData("""{"bernstein":{"coefficients":[-1,1],"weights":[1,2]},"extrapolate":true}""", "extrapolate")]
    public async Task Bad_forms_are_refused_by_field(string request, string field) =>
        Assert.Contains("expected", await Service.Client.RefusalAsync(Route, request, field), StringComparison.Ordinal);

    [Theory]
    [InlineData("""{"power":{"coefficients":[ONES]}}""", "power.coefficients")]
    [InlineData("""{"piecewise":{"breaks":[0,1],"coefficients":[[ONES]]}}""", "piecewise.coefficients")]
    public async Task The_degree_limit_holds_for_every_form(string template, string field)
    {
        string request = template.Replace("ONES", string.Join(',', Enumerable.Repeat(1, 258)), StringComparison.Ordinal);
        Assert.Contains("MaxDegree", await Service.Client.RefusalAsync(Route, request, field), StringComparison.Ordinal);
    }

    private static double[] Places(JsonNode answer) => [.. answer["roots"]!.AsArray().Select(root => (double)root!["x"]!)];
}
