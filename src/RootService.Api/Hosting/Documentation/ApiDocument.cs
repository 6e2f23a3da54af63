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
    private const string Introduction =
        "Finds every real zero of a spline or polynomial, with its multiplicity, and proves it. For NURBS curves, it finds "
        + "where they meet a plane or each other, their closest points and their extrema.\n\n"
        + $"Open a route, pick an example and press Execute. [The manual](../{Manual.FrontPage}) explains the fields and limits.";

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
                Description = Introduction,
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
        app.MapManual();

        // Every address here is relative, so that all of it works under a proxy's path prefix.
        app.MapGet("/", () => TypedResults.Redirect("swagger")).ExcludeFromDescription();

        // Swagger UI's middleware matches patterns on every request that it sees, so it sees only its own.
        app.UseWhen(context => context.Request.Path.StartsWithSegments("/swagger"), branch => branch.UseSwaggerUI(ui =>
        {
            ui.SwaggerEndpoint("../openapi/v1.json", "RootService");
            ui.DocumentTitle = "RootService";
            ui.EnableTryItOutByDefault();
            ui.DisplayRequestDuration();
            ui.EnableDeepLinking();
            ui.DefaultModelsExpandDepth(0);
            ui.HeadContent =
                $"<style>{Resources.Read("swagger-page.css")}</style><script>{Resources.Read("swagger-page.js")}</script>";
            ui.ConfigObject.Plugins = ["textOnly", "examplesAndLines", "longTexts"];
            ui.UseRequestInterceptor("function (request) { return underPrefix(request); }");
            addPlugins(ui);
        }));
    }
}
