using System.Text;
using System.Text.Json;

namespace Sequential.Files.Tests;

public sealed class PackedRowTests
{
    [Fact]
    public void Every_member_of_a_report_is_unpacked_as_it_was()
    {
        var random = new Random(1);
        var packed = new PackedReports();
        var reports = Enumerable.Range(0, 5_000).Select(_ => RandomReport(random)).ToList();

        var places = reports.ConvertAll(report => packed.Add(report, characters: 0));

        // JSON shows a number's decimal places and a time's offset, which equality passes over.
        Assert.Equal(
            reports.Select(report => JsonSerializer.Serialize(report)),
            places.Select(place => JsonSerializer.Serialize(packed[place])));
    }

    [Fact]
    public void A_file_waits_for_room_once_and_is_refused_past_its_allowance()
    {
        var rows = Enumerable.Range(0, 80_000).Select(row => $"s{row % 400},{row / 400},{row % 3},1.5\n");
        var file = Encoding.UTF8.GetBytes("study,period,observed,expected\n" + string.Concat(rows));
        var waits = 0;

        var within = Read(mostBytes: 10 << 20);
        var past = Read(mostBytes: 1 << 20);

        Assert.Equal(80_000, within.Value?.Rows.Count);
        Assert.Equal(1, waits);
        Assert.Equal(RefusalKind.TooLarge, past.Refusal?.Kind);

        Outcome<ParsedFile<Report>> Read(long mostBytes) =>
            ReportFile.Read(new MemoryStream(file), new() { Memory = new(mostBytes, () => waits++) }, default);
    }

    /// <summary>From the table of columns, so that one which is added and not packed fails the test.</summary>
    private static Report RandomReport(Random random)
    {
        var report = new Report();
        var members = typeof(Report).GetProperties()
            .IntersectBy(
                ReportColumns.All.Select(column => column.Name), member => member.Name, StringComparer.OrdinalIgnoreCase);
        foreach (var member in members.Where(_ => random.Next(3) > 0))
        {
            var type = Nullable.GetUnderlyingType(member.PropertyType) ?? member.PropertyType;
            member.SetValue(report, type.Name switch
            {
                nameof(String) => $"name {random.Next(300)}",
                nameof(Int64) => (object)(Bits() >> random.Next(64)),
                nameof(Double) => random.NextDouble() * 100,
                nameof(Decimal) => new decimal(
                    (int)Bits(), (int)Bits() >> random.Next(32), (int)Bits(), random.Next(2) == 0, (byte)random.Next(29)),
                nameof(DateTimeOffset) =>
                    DateTimeOffset.UnixEpoch.AddTicks(random.NextInt64(1L << 55)).ToOffset(new(random.Next(-12, 13), 0, 0)),
                _ => throw new NotSupportedException($"Pack Report.{member.Name}, and give its type a value here."),
            });
        }

        return report;

        long Bits() => random.NextInt64(long.MinValue, long.MaxValue);
    }
}
