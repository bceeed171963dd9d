using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Xml.Linq;

namespace Sequential.Platform.Tests;

[Trait("Pace", "Slow")]
public sealed class PackageTests(Packages packages) : IClassFixture<Packages>
{
    private static readonly string Version = typeof(Study).Assembly.GetName().Version!.ToString(3);

    /// <summary>Folders of the checkout, as text files and as .NET's strings would hold them.</summary>
    private static readonly byte[][] Paths =
    [
        .. from folder in (string[])["src/Cli", "src/Silo", "artifacts/obj/Contracts", "artifacts/obj/Statistics"]
           from encoding in (Encoding[])[Encoding.UTF8, Encoding.Unicode]
           select encoding.GetBytes(Path.Combine(ToolProcess.Checkout, folder)),
    ];

    [Fact]
    public void There_are_the_tool_and_two_libraries() => Assert.Equal(
        [$"Sequential.Contracts.{Version}.nupkg", $"Sequential.Statistics.{Version}.nupkg", $"Sequential.Tool.{Version}.nupkg"],
        Directory.GetFiles(packages.Feed).Select(Path.GetFileName).Order());

    [Theory]
    [InlineData("Statistics", "lib/net10.0/Sequential.Statistics.xml")]
    [InlineData("Contracts", "lib/net10.0/Sequential.Contracts.xml", "Sequential.Statistics")]
    [InlineData("Tool", "tools/net10.0/any/sequential.xml")]
    public void A_package_has_its_papers_its_few_dependencies_and_no_path_of_this_machine(
        string name, string docs, params string[] dependencies)
    {
        using var package = ZipFile.OpenRead(Path.Combine(packages.Feed, $"Sequential.{name}.{Version}.nupkg"));
        var manifest = XDocument.Load(package.GetEntry($"Sequential.{name}.nuspec")!.Open()).Descendants()
            .ToLookup(element => element.Name.LocalName);

        Assert.Subset(
            package.Entries.Select(entry => entry.FullName).ToHashSet(), new HashSet<string> { "LICENSE", "README.md", docs });
        Assert.Equal(("MIT", "README.md"), (manifest["license"].Single().Value, manifest["readme"].Single().Value));
        Assert.Equal(dependencies, manifest["dependency"].Select(dependency => dependency.Attribute("id")?.Value).Order());
        Assert.Empty(package.Entries.Where(NamesTheCheckout).Select(entry => entry.FullName));
    }

    [Fact]
    public void The_tools_notices_name_every_package_that_it_bundles()
    {
        const string Folder = "tools/net10.0/any/";
        using var package = ZipFile.OpenRead(Path.Combine(packages.Feed, $"Sequential.Tool.{Version}.nupkg"));
        using var notices = new StreamReader(package.GetEntry(Folder + "THIRD-PARTY-NOTICES")!.Open());
        using var manifest = JsonDocument.Parse(package.GetEntry(Folder + "sequential.deps.json")!.Open());
        var libraries = manifest.RootElement.GetProperty("libraries");
        var bundled = manifest.RootElement.GetProperty("targets").EnumerateObject().Single().Value.EnumerateObject()
            .Where(library => libraries.GetProperty(library.Name).GetProperty("type").ValueEquals("package"))
            .Where(library => library.Value.EnumerateObject().Any(part => part.Name != "dependencies"))
            .Select(library => library.Name.Split('/')[0])
            .ToList();

        Assert.Contains("Npgsql", bundled);
        Assert.Empty(bundled.Except(notices.ReadToEnd().Split(' ', ',', '\n')));
        Assert.NotNull(package.GetEntry(Folder + "THIRD-PARTY-NOTICES-SkiaSharp"));
    }

    [Fact]
    public void The_tool_has_the_native_libraries_of_this_platform_alone()
    {
        using var package = ZipFile.OpenRead(Path.Combine(packages.Feed, $"Sequential.Tool.{Version}.nupkg"));
        var platforms = package.Entries.Select(entry => entry.FullName.Split('/'))
            .Where(path => path is [.., "runtimes", _, "native", _]).Select(path => path[^3]).ToList();

        // macOS has libraries for both its processors, under "osx".
        Assert.Single(platforms.Where(platform => platform != "osx").Distinct());
    }

    [Fact]
    public async Task The_installed_tool_serves_imports_and_shows_the_dashboard()
    {
        var tool = await InstallAsync();
        var examples = Path.Combine(ToolProcess.Checkout, "examples");
        await using var server = await ServerProcess.StartAsync(["--data", "data"], launch: tool);

        Dictionary<string, string> client = new() { ["SEQUENTIAL_SERVER"] = server.Url };
        (await tool.RunAsync(["studies", "add", Path.Combine(examples, "pediarix_studies.csv")], client)).Succeeded();
        (await tool.RunAsync(["import", Path.Combine(examples, "pediarix.csv")], client)).Succeeded();

        Assert.Equal(StudyStatus.Signal, (await server.Http.AskAsync("studies/pediarix-fever")).As<Study>().Status);
        await ShowsAsync(server.Http, "/", "pediarix-fever");
        await ShowsAsync(server.Http, "/study?name=pediarix-fever", "<svg");

        // Descriptions come from the XML files in the package.
        var schemas = (await server.Http.AskAsync("/openapi/v1.json"))["components"].GetProperty("schemas");
        Assert.True(schemas.GetProperty("Study").TryGetProperty("description", out _));
        Assert.Equal(0, await server.StopAsync());
    }

    /// <summary>The page holds the text, and each asset that it names is the file that was built in.</summary>
    private static async Task ShowsAsync(HttpClient http, string path, string text)
    {
        var page = await http.GetStringAsync(new Uri(path, UriKind.Relative));
        var assets = page.Split('"').Where(value => value.StartsWith("/assets/", StringComparison.Ordinal)).ToHashSet();

        Assert.Contains(text, page);
        Assert.Contains(assets, asset => asset.EndsWith(".css", StringComparison.Ordinal));
        foreach (var asset in assets)
        {
            var source = Path.Combine(ToolProcess.Checkout, "src", "Dashboard", "Assets", Path.GetFileName(asset));
            Assert.Equal(await File.ReadAllBytesAsync(source), await http.GetByteArrayAsync(new Uri(asset, UriKind.Relative)));
        }
    }

    private static bool NamesTheCheckout(ZipArchiveEntry entry)
    {
        using var bytes = new MemoryStream();
        using var content = entry.Open();
        content.CopyTo(bytes);
        return Paths.Any(path => bytes.GetBuffer().AsSpan().IndexOf(path) >= 0);
    }

    /// <summary>From the folder alone, and past NuGet's cache, which may hold an older build of the same version.</summary>
    private async Task<Launch> InstallAsync()
    {
        var home = packages.Folder;
        await File.WriteAllTextAsync(
            home.Combine("nuget.config"),
            """<configuration><packageSources><clear /><add key="feed" value="feed" /></packageSources></configuration>""");
        (await new Launch("dotnet", home.Path).RunAsync(
            ["tool", "install", "Sequential.Tool", "--tool-path", "bin", "--configfile", "nuget.config"],
            new Dictionary<string, string>(Sdk.Offline) { ["NUGET_PACKAGES"] = home.Combine("cache") })).Succeeded();
        return new(home.Combine("bin", "sequential"), home.Path);
    }
}
