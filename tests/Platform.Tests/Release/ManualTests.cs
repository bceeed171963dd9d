using System.Text.RegularExpressions;

namespace Sequential.Platform.Tests;

public sealed partial class ManualTests
{
    [Theory]
    [InlineData("tutorial.md", "report.html")]
    [InlineData("one-study.md", "myocarditis.html")]
    [Trait("Pace", "Slow")]
    public async Task A_tutorials_commands_run_in_an_empty_folder_and_print_what_it_shows(string page, string report)
    {
        using var folder = new TemporaryFolder();
        await using var server = await LocalNode.StartAsync(await Shared.DatabaseAsync());
        Dictionary<string, string> environment = new()
        {
            ["PATH"] = $"{Path.GetDirectoryName(ToolProcess.Executable)}:{Environment.GetEnvironmentVariable("PATH")}",
            ["SEQUENTIAL_SERVER"] = server.Url,
        };
        var steps = Block().Matches(await File.ReadAllTextAsync(Path.Combine(ToolProcess.Checkout, "docs", page)))
            .SelectMany(block => block.Groups[1].Value.Split("\n$ ").Skip(1), (_, step) => step.TrimEnd().Split('\n'));

        foreach (var step in steps)
        {
            var printed = (await new Launch("sh", folder.Path).RunAsync(["-c", step[0]], environment)).Succeeded();
            Assert.All(step[1..], line => Assert.Contains(line, printed));
        }

        Assert.Contains("Charts requested", await File.ReadAllTextAsync(folder.Combine(report)));
    }

    [Fact]
    public async Task Every_link_between_pages_leads_to_a_file_and_a_heading()
    {
        var pages = (await new Launch("git", ToolProcess.Checkout).RunAsync(["ls-files", "*.md"])).Succeeded().Split('\n')[..^1];
        var links = (
            from page in pages.Select(name => Path.Combine(ToolProcess.Checkout, name))
            from link in Link().Matches(File.ReadAllText(page))
            let file = link.Groups[1].Value
            select (Page: page, File: file == "" ? page : Path.Combine(page, "..", file), Anchor: link.Groups[2].Value)).ToList();

        Assert.NotEmpty(links);
        Assert.DoesNotContain(links, link => !Path.Exists(link.File) || (link.Anchor != "" && !Has(link.File, link.Anchor)));

        static bool Has(string page, string anchor) => File.ReadLines(page).Where(line => line.StartsWith('#'))
            .Any(line => Punctuation().Replace(line, "").Trim().Replace(' ', '-')
                .Equals(anchor, StringComparison.OrdinalIgnoreCase));
    }

    [GeneratedRegex("```console(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"\]\(([^)#:]*)(?:#([^)]*))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"[^\w\- ]")]
    private static partial Regex Punctuation();
}
