using System.IO.Compression;
using static Sequential.Files.Tests.Sample;
using static Sequential.Files.Tests.Xlsx;

namespace Sequential.Files.Tests;

public sealed class WorkbookTests
{
    private static readonly string Table = Xlsx.Header + Row("a", 1, 2, 3);

    [Fact]
    public void Cells_give_their_saved_values()
    {
        const string RichText = "<si><r><t xml:space='preserve'>Flu </t></r><r><t>_x0041_</t></r><rPh><t>no</t></rPh></si>";
        var book = new Xlsx { SharedStrings = RichText };
        var rows = Row("Weekly counts") + Xlsx.Header.Replace("<row>", "<row r='3'>", StringComparison.Ordinal)
            + "<row r='4'/><row r='7'><c r='A7' t='s'><v>0</v></c><c r='B7' t='str'><f>X()</f><v>2024-W07</v></c>"
            + $"<c r='C7' s='{UnitStyle}'><f>1+1</f><v>2</v></c><c r='D7'><v>1.0920000000000001</v></c><c r='XFD7' s='1'/></row>";

        var row = Assert.Single(Reports(book.Sheet("Data", rows).Bytes(), new() { Decimal = DecimalMark.Comma }).Clean());

        Assert.Equal(new(7, "Flu A", new() { Period = "2024-W07", Observed = 2, Expected = 1.092m }), row);
    }

    [Theory]
    [InlineData(45337, DateStyle, false, "2024-02-15")]
    [InlineData(45337.75, CustomDateStyle, false, "2024-02-15")]
    [InlineData(43875, DateStyle, true, "2024-02-15")]
    [InlineData(45323, MonthStyle, false, "2024-02")]
    [InlineData(45351, CustomMonthStyle, false, "2024-02")]
    [InlineData(45292, YearStyle, false, "2024")]
    [InlineData(2024, 0, false, "2024")]
    public void A_date_cell_is_the_period_that_it_shows(double days, int style, bool from1904, string period)
    {
        var book = new Xlsx { From1904 = from1904 }.Sheet("Data", Xlsx.Header + Row("a", Styled(days, style), 1, 1));

        Assert.Equal(period, Reports(book.Bytes()).Only().Period);
    }

    [Fact]
    public void An_extraction_time_keeps_its_time_of_day()
    {
        var book = Of(Row("period", "observed", "expected", "extracted_at") + Row(1, 1, 1, Styled(45337.39583333, DateStyle)));

        Assert.Equal(UtcTime.Parse("2024-02-15T09:30:00Z"), Reports(book).Only().ExtractedAt);
    }

    [Theory]
    [InlineData("<c t='e'><f>A1/0</f><v>#DIV/0!</v></c>", "#DIV/0!")]
    [InlineData("<c><f>A1</f><v/></c>", "no saved value")]
    [InlineData("<c t='b'><v>1</v></c>", "'TRUE' is not a number")]
    [InlineData("<c s='1'><v>45295</v></c>", "is a date, 2024-01-04")]
    [InlineData("<c s='1'><v>0.05</v></c>", "holds no date")]
    public void A_cell_without_a_usable_value_is_never_the_default(string cell, string message)
    {
        var problem = Studies(Of(Row("study", "limit", "alpha") + Row("a", 20, cell))).OnlyProblem();

        Assert.Equal((2L, "alpha"), (problem.Line, problem.Column));
        Assert.Contains(message, problem.Message);
    }

    [Fact]
    public void Dates_that_a_spreadsheet_half_converted_are_refused() => Assert.Contains(
        "swapped day and month",
        Reports(Of(Xlsx.Header + Row("a", Styled(45355, DateStyle), 1, 1) + Row("a", "17/04/2024", 1, 1))).Refused());

    [Fact]
    public void The_sheet_with_the_table_is_found()
    {
        var book = new Xlsx()
            .Sheet("Notes", Row("Read me"))
            .Sheet("Studies", Row("study", "limit", "ratio") + Row("a", 20))
            .Sheet("Old", Table, state: "hidden")
            .Sheet("Reports", Xlsx.Header + Row("a", 9, 2, 3))
            .Bytes();

        Assert.Equal("9", Reports(book).Only().Period);
        Assert.Equal("1", Reports(book, new() { Sheet = "old" }).Only().Period);
        Assert.Equal(20, Studies(book).Only().Design!.Limit);
    }

    [Fact]
    public void Of_several_tables_one_must_be_chosen()
    {
        var book = new Xlsx().Sheet("North", Table).Sheet("South", Row("study", "week", "observed") + Row("a", 1, 1)).Bytes();

        Assert.Contains("'North', 'South'. Choose one with --sheet", Reports(book).Refused());
        Assert.Contains("no sheet named 'East'", Reports(book, new() { Sheet = "East" }).Refused());
        Assert.Contains("--sheet applies only", Reports(PlainHeader, new() { Sheet = "North" }).Refused());
    }

    [Fact]
    public void Merged_cells_are_not_read_as_blank()
    {
        var rows = Row("site", "period", "observed", "expected") + Row("North", 1, 1, 1) + Row("<c/>", 2, 1, 1);

        Assert.StartsWith("line 2, column site: The cells A2:A3 are merged", Merged("A2:A3").Refused());
        Assert.Equal(2, Merged("F2:G3").Clean().Count);

        Outcome<ParsedFile<Report>> Merged(string range) =>
            Reports(new Xlsx().Sheet("Data", rows, $"<mergeCells><mergeCell ref='{range}'/></mergeCells>").Bytes());
    }

    [Fact]
    public void A_link_to_a_drawing_that_is_not_there_does_no_harm()
    {
        var parts = new Xlsx().Sheet("Data", Table).Parts();
        parts["xl/worksheets/_rels/sheet0.xml.rels"] = Relationships(("drawing", "../drawings/drawing1.xml"));

        Assert.Equal(2, Reports(Zip(parts)).Only().Observed);
    }

    [Fact]
    public void A_damaged_workbook_is_refused()
    {
        var bytes = Zip(new Xlsx().Sheet("Data", Table).Parts(), CompressionLevel.NoCompression);
        Assert.Contains("cut short", Reports(bytes[..^40]).Refused());

        bytes[bytes.AsSpan().IndexOf("<v>2"u8) + 3] = (byte)'7';
        Assert.Contains("damaged", Reports(bytes).Refused());
    }

    [Theory]
    [InlineData("mimetype", ".ods")]
    [InlineData("[Content_Types].xml", "not a workbook")]
    public void Other_zips_are_named(string part, string message) =>
        Assert.Contains(message, Reports(Zip([new(part, "x")])).Refused());
}
