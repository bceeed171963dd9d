using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Sequential.Contracts;

namespace Sequential.Harness;

/// <summary>Runs the built <c>sequential</c> tool as a user would, from the root of the checkout.</summary>
public static class ToolProcess
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public static string Checkout { get; } = FindCheckout();

    /// <summary>The tool's own build, of the same configuration as this one: artifacts/bin/Cli/release.</summary>
    public static string Executable { get; } =
        Path.Combine(Checkout, "artifacts", "bin", "Cli", new DirectoryInfo(AppContext.BaseDirectory).Name, "sequential");

    public static Task<ToolResult> RunAsync(params string[] arguments) => RunAsync(arguments, input: null);

    public static async Task<ToolResult> RunAsync(
        IEnumerable<string> arguments, string? input, IReadOnlyDictionary<string, string>? environment = null,
        Launch? launch = null)
    {
        using var process = Start(arguments, environment, launch);
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        try
        {
            await FeedAsync(process, input ?? "");
            await process.WaitForExitAsync().WaitAsync(Patience);
        }
        finally
        {
            process.Kill();
        }

        return new(process.ExitCode, await output, await error);
    }

    /// <summary>
    /// The developer's own <c>SEQUENTIAL_*</c> and <c>OTEL_*</c> settings are left out, so that no test can reach a real server.
    /// </summary>
    public static Process Start(
        IEnumerable<string> arguments, IReadOnlyDictionary<string, string>? environment = null, Launch? launch = null)
    {
        var start = new ProcessStartInfo(launch?.Program ?? Executable, arguments)
        {
            WorkingDirectory = launch?.Folder ?? Checkout,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var name in start.Environment.Keys.Where(IsOurs).ToList())
        {
            start.Environment.Remove(name);
        }

        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        return Process.Start(start) ?? throw new InvalidOperationException($"{start.FileName} did not start.");

        static bool IsOurs(string name) =>
            name.StartsWith("OTEL_", StringComparison.OrdinalIgnoreCase)
            || (name.StartsWith("SEQUENTIAL_", StringComparison.OrdinalIgnoreCase) && name != "SEQUENTIAL_POSTGRESBIN");
    }

    private static async Task FeedAsync(Process process, string input)
    {
        try
        {
            await process.StandardInput.BaseStream.WriteAsync(Encoding.UTF8.GetBytes(input));
            process.StandardInput.Close();
        }
        catch (IOException)
        {
            // The tool refused its arguments and left without reading.
        }
    }

    private static string FindCheckout()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Sequential.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("This must run from a build inside the checkout.");
        }

        return folder.FullName;
    }
}

/// <summary>Another program than the built tool, and the folder to run it in.</summary>
public sealed record Launch(string Program, string Folder)
{
    public Task<ToolResult> RunAsync(IEnumerable<string> arguments, IReadOnlyDictionary<string, string>? environment = null) =>
        ToolProcess.RunAsync(arguments, input: null, environment, this);
}

public sealed record ToolResult(int ExitCode, string Output, string Error)
{
    /// <summary>The output of a command that must have succeeded.</summary>
    public string Succeeded() => ExitCode == 0 ? Output : throw new InvalidOperationException($"Exit code {ExitCode}: {Error}");

    public T Json<T>() => JsonSerializer.Deserialize<T>(Succeeded(), SequentialJson.Options) ?? throw new JsonException("Null.");
}
