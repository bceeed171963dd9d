using ParquetSharp;
using static Sequential.Files.Tests.Sample;

namespace Sequential.Files.Tests;

public sealed class ParquetTests
{
    [Theory]
    [InlineData("booleans-v2", "where provisional=false", 300, 300)]
    [InlineData("decimals-v2", "", 600, 779.7)]
    [InlineData("unused-boolean", "", 6, 6)]
    [InlineData("delta-dates", "", 6, 6)]
    public void Every_page_version_and_encoding_is_read(string file, string flags, long observed, decimal expected)
    {
        var rows = Reports(Analysis.Case($"files/{file}.parquet"), Analysis.Options(flags).Read).Clean();

        Assert.Equal((observed, expected), (rows.Sum(row => row.Value.Observed), rows.Sum(row => row.Value.Expected)));
    }

    [Fact]
    public void Names_that_share_accented_starts_stay_whole()
    {
        var sites = Reports(Analysis.Case("files/delta-text.parquet")).Clean().GroupBy(row => row.Value.Site)
            .Select(site => (site.Key, site.Sum(row => row.Value.Observed)));

        Assert.Equal([("Québec Nord", 4), ("Québec Sud", 8), ("Québec Ouest", 12)], sites);
    }

    [Theory]
    [InlineData("files/pandas-period", "period", "2025-04")]
    [InlineData("formats/pandas-periods", "day", "2024-12-30")]
    [InlineData("formats/pandas-periods", "week", "2025-W01")]
    [InlineData("formats/pandas-periods", "month", "2024-12")]
    [InlineData("formats/pandas-periods", "quarter", "2024-Q4")]
    [InlineData("formats/pandas-periods", "year", "2024")]
    public void A_period_of_pandas_is_read_as_it_shows(string file, string column, string period)
    {
        var rows = Reports(Analysis.Case($"{file}.parquet"), new() { Columns = [$"period={column}"] }).Clean();

        Assert.Equal(period, rows[^1].Value.Period);
    }

    [Theory]
    [InlineData("pandas-periods", "column period=mmwr", "frequency 'W-SAT'")]
    [InlineData("pyarrow-duration", "", "holds durations")]
    public void A_whole_number_that_stands_for_something_else_is_refused(string file, string flags, string cause) =>
        Assert.Contains(cause, new Analysis().Refused($"formats/{file}.parquet", flags));

    [Fact]
    public void A_long_text_that_is_not_used_is_not_expanded()
    {
        const int Rows = 2_000;
        var file = Write("comment", Enumerable.Repeat(new string('x', 20_000), Rows).ToArray());
        var before = GC.GetAllocatedBytesForCurrentThread();

        var read = Reports(file).Parsed();

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, Rows * 5_000);
        Assert.Equal((Rows, "comment"), (read.Rows.Count, Assert.Single(read.PassedOver.Columns)));
    }

    [Fact]
    public void The_checks_still_see_a_column_that_is_not_used() =>
        Assert.Contains("Give --cumulative", Reports(Write("cumulative", ["yes", "yes"])).Refused());

    [Fact]
    public void Damage_matters_only_in_a_column_that_is_used()
    {
        var file = Write("comment", ["a remark", "another remark"]);
        file[file.AsSpan().IndexOf("a remark"u8)] ^= 1;

        Assert.Equal(2, Reports(file).Clean().Count);
        Assert.Contains("damaged", Reports(file, new() { Columns = ["site=comment"] }).Refused());
    }

    [Fact]
    public void Running_out_of_memory_is_not_called_damage()
    {
        var refused = Assert.Throws<FileRefusedException>(
            () => FileRefusedException.IfDamaged<int>("Parquet", () => throw new InsufficientMemoryException()));

        Assert.Equal(RefusalKind.TooLarge, refused.Refusal.Kind);
    }

    /// <summary>A report for each of the texts, which stand in a column of their own.</summary>
    private static byte[] Write(string header, string[] texts)
    {
        using var bytes = new MemoryStream();
        using var builder = new WriterPropertiesBuilder();
        using var properties = builder.EnablePageChecksum().Build();
        ParquetSharp.Column[] columns =
            [new Column<int>("period"), new Column<int>("observed"), new Column<int>("expected"), new Column<string>(header)];
        using (var writer = new ParquetFileWriter(bytes, columns, null, properties, leaveOpen: true))
        {
            using var group = writer.AppendRowGroup();
            WriteColumn(group, Enumerable.Range(1, texts.Length).ToArray());
            WriteColumn(group, Array.ConvertAll(texts, _ => 1));
            WriteColumn(group, Array.ConvertAll(texts, _ => 1));
            WriteColumn(group, texts);
            writer.Close();
        }

        return bytes.ToArray();
    }

    private static void WriteColumn<T>(RowGroupWriter group, T[] values)
    {
        using var column = group.NextColumn().LogicalWriter<T>();
        column.WriteBatch(values);
    }
}
