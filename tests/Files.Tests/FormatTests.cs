using System.IO.Compression;
using System.Text;
using static Sequential.Files.Tests.Sample;

namespace Sequential.Files.Tests;

/// <summary>One table in every format. SEQUENTIAL_FUZZ multiplies the rounds of damage.</summary>
public sealed class FormatTests
{
    private const string Csv = "study,period,site,observed,expected\nBarré,2024-01-15,01,12,2.5\nb c,2024-01-22,,1092,1050.1\n";

    private static readonly Dictionary<string, byte[]> Samples = new()
    {
        ["snappy"] = Analysis.Case("formats/pyarrow.parquet"),
        ["zstd"] = Analysis.Case("formats/pyarrow-v2.parquet"),
        ["fastparquet"] = Analysis.Case("formats/fastparquet.parquet"),
        ["nested and Spark's times"] = Analysis.Case("formats/pyarrow-spark.parquet"),
        ["delta"] = Analysis.Case("formats/pyarrow-delta.parquet"),
        ["xls"] = Analysis.Case("formats/xlwt.xls"),
        ["gzip"] = Gzip(Bytes(Csv)),
        ["joined gzip"] = [.. Gzip(Bytes(Csv[..40])), .. Gzip(Bytes(Csv[40..]))],
        ["gzip with an empty end"] = [.. Gzip(Bytes(Csv)), .. Convert.FromHexString("1F8B080000000000000303000000000000000000")],
        ["gzip of xls"] = Gzip(Analysis.Case("formats/xlwt.xls")),
        ["zip"] = Xlsx.Zip([new("week/", ""), new("week/a.csv", Csv), new("__MACOSX/week/._a.csv", "x")]),
        ["array"] = Bytes("""
            [
              {"study": "Barré", "period": "2024-01-15", "site": "01", "observed": 12, "expected": 2.5, "note": "a\"],[{\\"},
              {"study": "b c", "period": "2024-01-22", "site": null, "observed": 1092, "expected": 1050.1, "note": [1, {}]}
            ]
            """),
        ["write.table"] = Bytes("""
            "study" "period" "site" "observed" "expected"
            "1" "Barré" 2024-01-15 "01" 12 2.5
            "2" "b c" 2024-01-22 NA 1092 1050.1
            """),
    };

    public static TheoryData<string> Formats => [.. Samples.Keys];

    [Theory]
    [MemberData(nameof(Formats))]
    public void Every_format_reads_like_the_text(string format) => Assert.Equal(Content(Bytes(Csv)), Content(Samples[format]));

    [Theory]
    [MemberData(nameof(Formats))]
    public void Damage_gives_rows_or_reasons_and_never_throws(string format)
    {
        var random = new Random(format.Length);
        for (var round = 0; round < 150 * FuzzTests.Scale; round++)
        {
            var bytes = Samples[format].ToArray();
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                bytes[random.Next(bytes.Length)] = (byte)(random.Next(3) == 0 ? 0xFF : random.Next(256));
            }

            FuzzTests.Check(round % 8 == 0 ? bytes[..random.Next(bytes.Length)] : bytes);
        }
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("zip")]
    [InlineData("array")]
    [InlineData("snappy")]
    public void A_file_that_is_cut_anywhere_is_refused(string format) =>
        Assert.All(
            Enumerable.Range(1, Samples[format].Length - 1), length => Assert.True(Reports(Samples[format][..length]).IsRefused));

    [Theory]
    [InlineData(CompressionLevel.NoCompression)]
    [InlineData(CompressionLevel.Optimal)]
    public void A_gzip_file_that_is_cut_and_filled_with_zeros_is_refused(CompressionLevel level)
    {
        var rows = Enumerable.Range(1, 60).Select(period => $"a,{period},{period * 7 % 11},2.5\n");
        var whole = Gzip(Bytes(PlainHeader + string.Concat(rows)), level);

        // The last two bytes, of the length, are zeros anyway.
        Assert.All(
            Enumerable.Range(2, whole.Length - 4),
            kept => Assert.Contains("damaged", Reports([.. whole[..kept], .. new byte[whole.Length - kept]]).Refused()));
    }

    [Theory]
    [InlineData("uncalculated.xls", "line 2, column observed: The formulas were never calculated")]
    [InlineData("merged-beside-chart.xls", "line 2, column site: The cells of rows 2 to 3 are merged")]
    public void An_old_workbook_is_checked_like_a_new_one(string file, string message) =>
        Assert.Contains(message, Reports(Analysis.Case($"files/{file}")).Refused());

    [Fact]
    public void A_plain_table_has_every_row_of_a_Parquet_file_and_no_merged_cell()
    {
        List<PlainRow> rows = [];

        var whole = PlainTable.Read(new MemoryStream(Samples["delta"]), name => name == "site", rows.Add, default);
        var merged = PlainTable.Read(Analysis.Open("files/merged-beside-chart.xls"), name => name == "site", _ => { }, default);

        Assert.Equal((null, 3, "b c"), (whole, rows.Count, rows[2].Cells[0]));
        Assert.Contains("are merged", merged?.ToString());
    }

    [Fact]
    public void Lines_that_are_each_one_quoted_cell_are_named() =>
        Assert.Contains("Each line is one quoted cell", Reports(Analysis.Case("files/quoted-twice.csv")).Refused());

    [Fact]
    public void One_of_several_files_in_a_zip_is_chosen_by_name()
    {
        var zip = Xlsx.Zip([new("README.txt", "Hello"), new("a.csv", Csv)]);

        Assert.Contains("'README.txt', 'a.csv'. Choose one with --sheet", Reports(zip).Refused());
        Assert.Equal(2, Reports(zip, new() { Sheet = "a.csv" }).Clean().Count);
    }

    [Fact]
    public void What_unpacks_past_the_limit_is_refused()
    {
        var bomb = Enumerable.Repeat(Gzip(new byte[1 << 24]), 17).SelectMany(member => member).ToArray();

        Assert.Contains("unpacks to more than 256 MiB", Reports(bomb).Refused(RefusalKind.TooLarge));
        Assert.Contains("several times", Reports(Gzip(Gzip(Samples["gzip"]))).Refused());
    }

    [Theory]
    [InlineData("period observed expected\n1 7 2 3\n2 8 2 3\n", "7")]
    [InlineData("period observed expected\n7 2 3\n", "7")]
    public void Text_with_spaces_needs_no_quotes(string text, string period) =>
        Assert.Equal(period, Reports(text).Clean()[0].Value.Period);

    [Fact]
    public void Columns_that_are_lined_up_are_refused() =>
        Assert.Contains("lined up", Reports("period  observed expected\n1       2        3\n").Refused());

    [Theory]
    [InlineData("formats/pandas.dta", "export delimited")]
    [InlineData("formats/pyreadstat.xpt", "proc export")]
    [InlineData("formats/r.rds", "write.csv(readRDS(")]
    [InlineData("formats/r.RData", "load(FILE); write.csv(")]
    public void A_statistics_programs_own_file_gets_the_line_that_exports_it(string file, string line) =>
        Assert.Contains(line, Reports(Analysis.Case(file)).Refused());

    [Fact]
    public void A_SAS_data_set_is_named() =>
        Assert.Contains("sas7bdat", Reports([.. new byte[12], 0xC2, 0xEA, 0x81, 0x60, 0xB3, 0x14, 0x11, 0xCF]).Refused());

    [Fact]
    public void An_old_workbooks_errors_and_dates_are_not_taken_for_names() => Assert.Equal(
        ["site", "site"],
        Reports(Analysis.Case("formats/xlwt.xls"), new() { Sheet = "Bad" }).Parsed().Problems.Select(problem => problem.Field));

    private static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    private static List<(string?, Report)> Content(byte[] file) =>
        [.. Reports(file).Clean().Select(row => (row.Study, row.Value))];

    private static byte[] Gzip(byte[] content, CompressionLevel level = CompressionLevel.Fastest)
    {
        using var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, level))
        {
            gzip.Write(content);
        }

        return bytes.ToArray();
    }
}
