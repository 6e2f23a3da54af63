using RootService.Api.Curves;
using RootService.Api.Hosting;
using RootService.Api.OpenApi;
using RootService.Api.Operations;
using RootService.Api.Plots;
using RootService.Api.Roots;
using RootService.Api.Solvers;
using RootService.Api.Splines;

WebApplicationBuilder builder = HostingSetup.CreateBuilder(args);
builder.ListenOnLocalhostByDefault();
builder.Services.AddOperations();
builder.Services.AddApiDocument();

WebApplication app = builder.Build();
app.UseHosting();
app.MapApiDocument();

RouteGroupBuilder v1 = app.MapGroup("/v1");
v1.MapRoots();
v1.MapSolvers();
v1.MapCurves();
v1.MapPlots();
v1.MapSplines();

app.Run();
