// Calls the service through a client that NSwag generates from docs/openapi.json. Usage: dotnet run -- [URL]
using RootService.Client;

using var http = new HttpClient();
var client = new RootServiceClient(args.FirstOrDefault("http://localhost:8080"), http);

// (x − 0.3)² with rounded coefficients.
var square = new BernsteinForm { Coefficients = [0.09, -0.21, 0.49] };
RootsResponse found = await client.FindRootsAsync(new RootsRequest { Bernstein = square });
FoundRoot root = found.Roots.Single();
Check(
    "one double root, proven",
    found.Diagnostics.Certified && root is { Multiplicity: 2, Kind: RootKind.Touching } && Near(root.X, 0.3));

RootsResponse first = await client.FindRootsAsync(
    new RootsRequest { Bernstein = square, Level = 0.04, Find = RootSelection.First, Solver = Solver.KnotInsertion });
Check(
    "a published method finds where it first reaches 0.04",
    first.Diagnostics.Solver == Solver.KnotInsertion && Near(first.Roots.Single().X, 0.1));

var arc = new CurveForm
{
    Degree = 2,
    Knots = [0, 0, 0, 1, 1, 1],
    Points = [[1, 0], [1, 1], [0, 1]],
    Weights = [1, Math.Sqrt(0.5), 1],
};
ClosestPointResponse closest = await client.FindClosestPointAsync(new ClosestPointRequest { Curve = arc, Point = [3, 4] });
Check("(3, 4) is 4 away from a quarter of the unit circle", Near(closest.Distance, 4));

IEnumerable<string> fields = [];
try
{
    await client.FindRootsAsync(new RootsRequest { Bernstein = square, Tolerance = -1 });
}
catch (ApiException<Problem> refusal)
{
    fields = refusal.Result.Errors.Keys;
}

Check("a refusal is typed, and names the field", fields.SequenceEqual(["tolerance"]));

static bool Near(double? actual, double expected) => actual is { } value && Math.Abs(value - expected) < 1e-9;

static void Check(string claim, bool holds) =>
    Console.WriteLine(holds ? $"ok: {claim}" : throw new InvalidOperationException($"FAILED: {claim}"));
