using System.Net;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;

namespace Sequential.Silo;

/// <summary>Where the server listens.</summary>
internal static class Addresses
{
    public static void AddAddresses(this WebApplicationBuilder builder) =>
        builder.WebHost.UseUrls([.. Urls(builder.Configuration)]);

    /// <exception cref="StartupException">Some address is not a loopback one.</exception>
    public static void RequireLoopback(IConfiguration configuration)
    {
        var endpoints = configuration.GetSection("Kestrel:Endpoints").GetChildren().Select(endpoint => endpoint["Url"])
            .OfType<string>();
        if (Urls(configuration).Concat(endpoints).FirstOrDefault(url => !IsLoopback(BindingAddress.Parse(url).Host)) is { } open)
        {
            throw new StartupException($"""
                The server has no credentials, so it listens on loopback only, and not on {Text.Quote(open)}.
                Set access up in one of these ways:
                  - Make a key: sequential keys create NAME --role admin, with this server's --data or --postgres.
                  - Set SEQUENTIAL_ADMINKEY to {AccessSettings.ShortestAdminKey} or more random characters.
                  - Set SEQUENTIAL_OIDC__AUTHORITY and SEQUENTIAL_OIDC__AUDIENCE.
                """);
        }
    }

    /// <summary>Kestrel takes any other name to mean every address, whatever it resolves to.</summary>
    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out var address) && IsLoopback(address));

    public static bool IsLoopback(IPAddress? address) =>
        address is not null && IPAddress.IsLoopback(address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address);

    // ASP.NET Core's own order of precedence, with another default.
    private static IEnumerable<string> Urls(IConfiguration configuration)
    {
        return Split(WebHostDefaults.ServerUrlsKey) is [_, ..] urls
            ? urls
            : Split(WebHostDefaults.HttpPortsKey).Select(port => $"http://*:{port}")
                .Concat(Split(WebHostDefaults.HttpsPortsKey).Select(port => $"https://*:{port}"))
                .DefaultIfEmpty(ServerSettings.DefaultUrl);

        string[] Split(string key) =>
            configuration[key]?.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];
    }
}
