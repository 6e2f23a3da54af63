using System.Text.Json.Serialization;

namespace RootService.Api.Json;

/// <summary>Source-generated metadata for each request and response. The types of their fields come along.</summary>
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(System.Text.Json.JsonElement))]
[JsonSerializable(typeof(Problems.Problem))]
[JsonSerializable(typeof(Batches.BatchRequest))]
[JsonSerializable(typeof(Batches.RefusedItem))]
[JsonSerializable(typeof(Roots.RootsRequest))]
[JsonSerializable(typeof(Roots.RootsResponse))]
[JsonSerializable(typeof(Solvers.SolversResponse))]
[JsonSerializable(typeof(Curves.PlaneIntersectionsRequest))]
[JsonSerializable(typeof(Curves.PlaneIntersectionsResponse))]
[JsonSerializable(typeof(Curves.ClosestPointRequest))]
[JsonSerializable(typeof(Curves.ClosestPointResponse))]
[JsonSerializable(typeof(Curves.ExtremaRequest))]
[JsonSerializable(typeof(Curves.ExtremaResponse))]
[JsonSerializable(typeof(Plots.PlotRequest))]
[JsonSerializable(typeof(Splines.AnalyzeRequest))]
[JsonSerializable(typeof(Splines.AnalyzeResponse))]
[JsonSerializable(typeof(Splines.DerivativeRequest))]
[JsonSerializable(typeof(Splines.EvaluateRequest))]
[JsonSerializable(typeof(Splines.EvaluateResponse))]
[JsonSerializable(typeof(Splines.FromPolynomialRequest))]
[JsonSerializable(typeof(Splines.InsertKnotsRequest))]
[JsonSerializable(typeof(Splines.SplineResponse))]
[JsonSerializable(typeof(Splines.ToBezierRequest))]
[JsonSerializable(typeof(Splines.ToBezierResponse))]
internal sealed partial class WireTypes : JsonSerializerContext;
