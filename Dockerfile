FROM mcr.microsoft.com/dotnet/sdk:11.0 AS build
WORKDIR /source
# The project files come first, so that a change to the code reuses the restored layer.
COPY global.json Directory.Build.props Directory.Packages.props .editorconfig ./
COPY src/RootService.Domain/RootService.Domain.csproj src/RootService.Domain/
COPY src/RootService.Api/RootService.Api.csproj src/RootService.Api/
RUN dotnet restore src/RootService.Api
COPY README.md ./
COPY docs/ docs/
COPY src/ src/
RUN dotnet publish src/RootService.Api --configuration Release --no-restore -p:RunAnalyzers=false --output out

FROM mcr.microsoft.com/dotnet/aspnet:11.0
WORKDIR /app
COPY --from=build /source/out ./
ENV ASPNETCORE_HTTP_PORTS=8080 Monitoring__AddressFile=/tmp/rootservice.address
EXPOSE 8080
# The base image's unprivileged user "app", by number so that Kubernetes can verify it.
USER 1654
# The base image has bash but no HTTP client. The service writes its address to a file, if /tmp is writable.
HEALTHCHECK --interval=10s --timeout=3s --start-period=10s \
  CMD ["bash", "-c", "read -r host port <$Monitoring__AddressFile || { host=localhost; port=${ASPNETCORE_HTTP_PORTS%%;*}; }; \
    exec 3<>/dev/tcp/$host/$port && printf 'GET /health/ready HTTP/1.0\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q ' 200 '"]
ENTRYPOINT ["dotnet", "RootService.Api.dll"]
