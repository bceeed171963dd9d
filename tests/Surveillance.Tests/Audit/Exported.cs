using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Sequential.Surveillance.Tests;

/// <summary>Exports as lines of text, and the ways in which a forger could rewrite them.</summary>
internal static class Exported
{
    public const string Mmr = "MMR/fever";

    public static List<string> Fixture => Stored("export-v1.jsonl");

    public static List<string> Stored(string file) =>
        [.. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "fixtures", file))];

    public static List<RecordedEvent> Events(string? study = null, List<string>? export = null) =>
    [
        .. (export ?? Fixture).Where(line => line.StartsWith("{\"at\"", StringComparison.Ordinal))
            .Select(line => JsonSerializer.Deserialize<RecordedEvent>(line, StrictJson.Stored)!)
            .Where(recorded => study is null || recorded.Study == study),
    ];

    /// <summary>An export in which every version, link, hash and count has been made to fit.</summary>
    public static List<string> Of(IEnumerable<RecordedEvent> events, string? only = null)
    {
        using var writer = new ExportWriter();
        List<ReadOnlyMemory<byte>> lines = [writer.Header(ExportHeader.Of(Day(31), only))];
        foreach (var study in events.GroupBy(recorded => recorded.Study))
        {
            RecordedEvent? last = null;
            foreach (var recorded in study)
            {
                last = recorded with { Version = (last?.Version ?? 0) + 1, PreviousHash = last?.Hash };
                last = last with { Hash = Chain.HashOf(last) };
                lines.Add(writer.Event(JsonSerializer.SerializeToElement(last, StrictJson.Stored)));
            }

            lines.Add(writer.Head(new(study.Key, last!.Version, last.Hash)));
        }

        return [.. lines.Append(writer.End()).Select(line => Encoding.UTF8.GetString(line.Span))];
    }

    public static List<RecordedEvent> LogOf(Scenario scenario)
    {
        var (log, submission) = (new List<RecordedEvent>(), "x");
        foreach (var fact in scenario.Events)
        {
            submission = fact is ReportsReceived received ? received.Id ?? "x" : submission;
            log.AddRange(
                Chain.Append(log is [.., var last] ? Head.Of(last) : null, Mmr, [fact], new("test", Day(1), submission)));
        }

        return log;
    }

    /// <summary>Sets the member of an event's data at a path such as <c>reports.0.effect</c>.</summary>
    public static RecordedEvent With(this RecordedEvent recorded, string path, string json)
    {
        var (data, steps) = (JsonSerializer.SerializeToNode(recorded.Data)!, path.Split('.'));
        steps[..^1].Aggregate(data, (node, step) => (int.TryParse(step, out var index) ? node[index] : node[step])!)[steps[^1]] =
            JsonNode.Parse(json);
        return recorded with { Data = JsonSerializer.SerializeToElement(data) };
    }

    public static byte[] Bytes(IEnumerable<string> lines) =>
        Encoding.UTF8.GetBytes(string.Concat(lines.Select(line => line + "\n")));

    public static async Task<Verification> VerifyAsync(IEnumerable<string> lines, params IEnumerable<string>[] against)
    {
        var anchors = new Anchors();
        foreach (var older in against)
        {
            Assert.Null(await anchors.AddAsync(new MemoryStream(Bytes(older)), "older", new()));
        }

        return Assert.IsType<Verification>((await CheckAsync(new MemoryStream(Bytes(lines)), anchors)).Value);
    }

    public static async Task<Outcome<Verification>> CheckAsync(Stream file, Anchors? anchors = null)
    {
        using var check = new ExportCheck(anchors ?? new(), new());
        return await check.RunAsync(Line.ReadAllAsync(file, default));
    }
}
