namespace Sequential.Platform.Tests;

/// <summary>The tables of docs/options.md are written from the table of options, so that the two cannot drift.</summary>
public sealed class OptionPageSnapshotTests
{
    private const string FirstHeading = "## Description";

    [Fact]
    public void The_manual_lists_every_option_and_report_column()
    {
        var page = Calculator.Page("options.md");
        string[] sections = [.. Enum.GetValues<OptionTopic>().Select(Section), ReportSection()];

        Snapshot.Match(
            "../../docs/options.md", page[..page.IndexOf(FirstHeading, StringComparison.Ordinal)] + string.Join('\n', sections));
    }

    private static string Section(OptionTopic topic) => Table(
        $"{topic}",
        StudyOptions.All.Union(DesignOptions.WithBias).Where(option => option.Topic == topic)
            .Select(option => Row(option.Column, KindOf(option.Type), option.Description, option.Default)));

    private static string ReportSection() => Table(
        "Report columns",
        ReportColumns.All.Select(column => Row(column.Column, InWords(column.Kind), column.Help, column.Default)));

    private static string Table(string heading, IEnumerable<string> rows) =>
        $"## {heading}\n\n| Name | Value | Meaning | Default |\n|---|---|---|---|\n{string.Concat(rows)}";

    private static string Row(string name, string kind, string help, string? byDefault) =>
        $"| `{name}` | {kind} | {help} | {byDefault} |\n";

    private static string KindOf(OptionType type) =>
        type.Choices is [] ? InWords(type.Kind) : string.Join(", ", type.Choices.Select(word => $"`{word}`"));

    private static string InWords(ValueKind kind) => kind switch
    {
        ValueKind.Truth => "true or false",
        ValueKind.Whole => "whole number",
        ValueKind.Curve or ValueKind.SpendingTable => "pairs",
        ValueKind.Thresholds => "counts",
        _ => kind.Word(),
    };
}
