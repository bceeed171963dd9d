namespace Sequential.Platform.Tests;

internal static class Sdk
{
    /// <summary>Keeps <c>dotnet</c> off the network: every package that it needs was restored for the tests' own build.</summary>
    public static Dictionary<string, string> Offline => new()
    {
        ["DOTNET_CLI_TELEMETRY_OPTOUT"] = "1",
        ["DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE"] = "true",
        ["NuGetAudit"] = "false",
    };
}
