using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using RootService.Api.Pipeline.Json;
using RootService.Api.Pipeline.OpenApi;
using RootService.Domain;
using Swashbuckle.AspNetCore.SwaggerUI;

namespace RootService.Api.Hosting.Documentation;

/// <summary>The OpenAPI document and Swagger UI, which are served in every environment.</summary>
internal static class ApiDocument
{
    public static void AddApiDocument(this IServiceCollection services) => services.AddOpenApi(options =>
    {
        // Client generators do not read 3.2 yet.
        options.OpenApiVersion = OpenApiSpecVersion.OpenApi3_1;
        options.CreateSchemaReferenceId = type => (Nullable.GetUnderlyingType(type.Type) ?? type.Type) is var plain
            && (plain == typeof(Interval) || ValueReaders.HasOwnShape(plain))
                ? null
                : OpenApiOptions.CreateDefaultSchemaReferenceId(type);
        options.AddSchemaTransformer(WireSchemas.DescribeAsync);
        options.AddOperationTransformer(OperationDocs.DescribeAsync);
        options.AddDocumentTransformer((document, context, _) =>
        {
            document.Info = new OpenApiInfo
            {
                Title = "RootService",
                Version = "v1",
                Description = "Finds every real zero of a spline or polynomial, with its multiplicity, and proves it. "
                    + "Open a route, pick an example and press Execute.",
            };

            // Without a server, a generated client asks for its base address. A relative one would become its default.
            document.Servers = [];

            // The generator sorts the tags by name. Swagger UI should show them as the routes were mapped.
            document.Tags = document.Paths.Values.SelectMany(path => path.Operations!.Values).SelectMany(route => route.Tags!)
                .Select(tag => tag.Name).Distinct().Select(name => new OpenApiTag { Name = name }).ToHashSet();
            WireSchemas.Simplify(document);
            WireSchemas.MarkInfinite(document);
            BatchDocs.Complete(document, context);
            return Task.CompletedTask;
        });
    });

    public static void MapApiDocument(this WebApplication app, Action<SwaggerUIOptions> addPlugins)
    {
        app.MapOpenApi();

        // Every address here is relative, so that all of it works under a proxy's path prefix.
        app.MapGet("/", () => TypedResults.Redirect("swagger")).ExcludeFromDescription();

        // Swagger UI's middleware matches patterns on every request that it sees, so it sees only its own.
        app.UseWhen(context => context.Request.Path.StartsWithSegments("/swagger"), branch => branch.UseSwaggerUI(ui =>
        {
            ui.SwaggerEndpoint("../openapi/v1.json", "RootService");
            ui.CallUnderPrefix();
            ui.DocumentTitle = "RootService";
            ui.EnableTryItOutByDefault();
            ui.DisplayRequestDuration();
            ui.EnableDeepLinking();
            ui.FitToNumbers();
            addPlugins(ui);
        }));
    }

    /// <summary>Swagger UI would call the root of the host. The routes are in the folder above its page.</summary>
    private static void CallUnderPrefix(this SwaggerUIOptions ui)
    {
        ui.HeadContent += """
            <script>
              function underPrefix(request) {
                const { pathname, search } = new URL(request.url, location);
                if (!request.loadSpec) request.url = new URL(`..${pathname}${search}`, location).href;
                return request;
              }
            </script>
            """;
        ui.UseRequestInterceptor("function (request) { return underPrefix(request); }");
    }
}
