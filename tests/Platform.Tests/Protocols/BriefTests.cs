using System.Text;
using System.Text.RegularExpressions;
using ClosedXML.Excel;
using Sequential.Statistics;

namespace Sequential.Platform.Tests;

public sealed partial class BriefTests
{
    private const string Hostile = "=cmd|' /C calc'!A0 <script>_x0041_";

    [Fact]
    public async Task The_workbook_has_a_row_a_study_with_numbers_as_numbers_and_text_as_text()
    {
        var figures = await FiguresAsync(outcomes: 2, (_, dose) => 7 * dose);

        var rows = RowsOf(SeasonDocuments.Workbook(figures, maskBelow: null));

        Assert.Equal(figures.Studies.Select(study => study.Name), rows.Keys);
        var row = rows["s/a/dose-2/o1/historical"];
        Assert.Equal((14, 10, 1.4), (row["observed"].GetNumber(), row["expected"].GetNumber(), row["rr"].GetNumber()));
        Assert.Equal(Hostile, row["product"].GetText());
        Assert.Equal("'quoted'", rows["s/b/o1/historical"]["product"].GetText());
        Assert.DoesNotContain("<script>", await SeasonDocuments.BriefAsync(figures, maskBelow: null));
    }

    [Fact]
    public async Task A_mask_hides_a_small_count_and_all_that_it_would_follow_from()
    {
        var figures = await FiguresAsync(outcomes: 1, (_, dose) => dose == 1 ? 7 : 16);

        var rows = RowsOf(SeasonDocuments.Workbook(figures, maskBelow: 11));
        var brief = await SeasonDocuments.BriefAsync(figures, maskBelow: 11);

        var (all, first, second) =
            (rows["s/a/o1/historical"], rows["s/a/dose-1/o1/historical"], rows["s/a/dose-2/o1/historical"]);
        Assert.Equal(
            ("hidden", "<11", 16), (all["observed"].GetText(), first["observed"].GetText(), second["observed"].GetNumber()));
        string[] telling = ["rr", "rr_lower", "rr_upper", "excess", "p_value", "q_value", "excluded", "events_of_new_periods"];
        Assert.All(telling, column => Assert.True(all[column].IsBlank && first[column].IsBlank, column));
        Assert.Contains("RR 1.60", brief);
        Assert.All(["7 / 10.0", "RR 0.70", "23 / 20.0", "RR 1.15", "<svg"], hidden => Assert.DoesNotContain(hidden, brief));
        Assert.Contains("23 / 20.0", await SeasonDocuments.BriefAsync(figures, maskBelow: null));
    }

    [Fact]
    [Trait("Pace", "Slow")]
    public async Task Two_products_and_twelve_outcomes_print_on_two_pages_before_the_appendix()
    {
        var figures = await FiguresAsync(outcomes: 12, (outcome, dose) => outcome <= 3 && dose == 2 ? 40 : 10);
        await using var chromium = await Chromium.StartAsync();
        var page = await chromium.Browser.NewPageAsync();
        await page.SetContentAsync(await SeasonDocuments.BriefAsync(figures, maskBelow: null));
        await page.EvaluateAsync("document.querySelector('.appendix').remove()");

        Assert.Equal(6, await page.Locator("article").CountAsync());
        foreach (var paper in new[] { "A4", "Letter" })
        {
            Assert.InRange(PageObject().Count(Encoding.Latin1.GetString(await page.PdfAsync(new() { Format = paper }))), 1, 2);
        }
    }

    /// <summary>Two products of two doses each, after one cycle in which each dose of each outcome expects 10 events.</summary>
    private static async Task<SeasonFigures> FiguresAsync(int outcomes, Func<int, int, int> observed)
    {
        var numbers = Enumerable.Range(1, outcomes).ToList();
        var named = numbers.Select(one => $"o{one}: {{title: Thrombocytopenia {one}, risk_window: 1-21}}");
        var season = Season.Of($$"""
            name: s
            start: 2025-09-01
            sites: [North, South]
            products:
              a: {title: "{{Hostile}}", doses: [all, 1, 2]}
              b: {title: "'quoted'", doses: [all, 1, 2]}
            outcomes: { {{string.Join(", ", named)}} }
            comparators: {historical: {}, self: {control_window: 43-63} }
            design: {limit: 100, spending: wald}
            """, SeasonBaseline.None).Value!;
        var rows =
            from product in "ab"
            from outcome in numbers
            from dose in Enumerable.Range(1, 2)
            from site in new[] { "North", "South" }
            let events = (observed(outcome, dose) + (site == "North" ? 1 : 0)) / 2
            select $"{product},o{outcome},{dose},{site},2025-W36,2025-09-07,{events},5";
        var text = string.Join('\n', rows.Prepend("product,outcome,dose,site,period,extracted_at,observed,expected"));

        var network = new OfflineNetwork(default);
        await season.RegisterAsync(
            new(), (name, study, dryRun) => Task.FromResult(network.Register(name, study, dryRun)), default);
        var reports =
            SeasonReports.Read(season, [new("a.csv", new MemoryStream(Encoding.UTF8.GetBytes(text)))], new(), default).Value!;
        Assert.Null(
            (await reports.ImportAsync((sent, dryRun) => Task.FromResult(network.Submit(sent, dryRun)), default)).Refusal);
        var recorded = season.Studies.Select(study => network.Recorded(study.Name)).ToList();
        var assessment = new Assessment(recorded, new SolveOptions());
        return SeasonFigures.Of(season, recorded.ConvertAll(study => network.WithFigures(study, [], assessment)));
    }

    private static Dictionary<string, Dictionary<string, XLCellValue>> RowsOf(byte[] file)
    {
        using var workbook = new XLWorkbook(new MemoryStream(file));
        var sheet = workbook.Worksheet("Studies");
        Assert.DoesNotContain(sheet.CellsUsed(), cell => cell.HasFormula);
        return sheet.RowsUsed().Skip(1).ToDictionary(
            row => row.Cell(1).GetText(),
            row => sheet.Row(1).CellsUsed()
                .ToDictionary(cell => cell.GetText(), cell => row.Cell(cell.Address.ColumnNumber).Value));
    }

    [GeneratedRegex(@"/Type\s*/Page\b")]
    private static partial Regex PageObject();
}
