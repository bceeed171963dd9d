using Microsoft.Playwright;

namespace Sequential.Platform.Tests;

/// <summary>The system's own Chromium, started so that it calls nobody by itself.</summary>
internal sealed class Chromium(IPlaywright playwright, IBrowser browser) : IAsyncDisposable
{
    public static readonly float PatienceMs = (float)Eventually.Patience.TotalMilliseconds;

    private const string Setting = "SEQUENTIAL_CHROMIUM";

    /// <summary>The first is the same engine without a window's controls, and takes less than half the processor time.</summary>
    private static readonly string[] Programs = ["chromium-headless-shell", "chromium", "chromium-browser"];

    private static readonly string[] Quiet =
    [
        "--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic", "--no-first-run",
        "--disable-gpu", "--disable-software-rasterizer",
    ];

    public IBrowser Browser => browser;

    public static async Task<Chromium> StartAsync()
    {
        var playwright = await Playwright.CreateAsync();
        Assertions.SetDefaultExpectTimeout(PatienceMs);
        BrowserTypeLaunchOptions options = new() { ExecutablePath = Find(), Args = Quiet, Timeout = PatienceMs };
        return new(playwright, await playwright.Chromium.LaunchAsync(options));
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }

    // The same search as in scripts/require.
    private static string Find() => Environment.GetEnvironmentVariable(Setting) is { Length: > 0 } chosen
        ? chosen
        : Programs.SelectMany(
                _ => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator),
                (program, folder) => Path.Combine(folder, program))
            .Append("/Applications/Chromium.app/Contents/MacOS/Chromium")
            .FirstOrDefault(File.Exists)
            ?? throw new InvalidOperationException($"Chromium is missing. Run 'scripts/require chromium', or set {Setting}.");
}
