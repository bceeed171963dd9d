FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
ENV DOTNET_CLI_TELEMETRY_OPTOUT=1
WORKDIR /source
COPY . .
# Naming the platform precompiles it, as for the archives.
RUN dotnet publish src/Cli --use-current-runtime --no-self-contained --output /app

# Study names need ICU, which this image has and the Alpine and plain chiselled ones lack.
FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
ENV PATH=/app:$PATH \
    ASPNETCORE_HTTP_PORTS= \
    MASSTRANSIT_USAGE_TELEMETRY=false \
    SEQUENTIAL_URLS=http://*:8080
USER 1654
EXPOSE 8080
ENTRYPOINT ["sequential"]
CMD ["serve"]
