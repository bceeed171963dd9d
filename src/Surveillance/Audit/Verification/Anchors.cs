using System.Text.Json;
using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>Heads kept outside the server. A history extends them if it still has each one's hash at its version.</summary>
public sealed class Anchors
{
    private const int LargestMessageFile = 64 * 1024 * 1024;

    private readonly Dictionary<Name, HashSet<StudyHead>> _byStudy = [];

    /// <summary>What was wrong with the older exports themselves.</summary>
    public List<Finding> Faults { get; } = [];

    public bool IsEmpty => _byStudy.Count == 0 && Protocols.Count == 0;

    internal HashSet<ProtocolHead> Protocols { get; } = [];

    public IEnumerable<Name> Studies => _byStudy.Keys;

    internal IReadOnlyCollection<StudyHead> Of(Name study) => _byStudy.GetValueOrDefault(study) ?? [];

    /// <summary>Adds an older export, which is verified first, or saved signals: messages, a list of them or a page.</summary>
    /// <param name="file">It must be able to seek.</param>
    /// <param name="name">What to call the file.</param>
    /// <param name="options">For the solver, with the means to cancel.</param>
    /// <returns>The refusal of a file that is neither.</returns>
    public async Task<Refusal?> AddAsync(Stream file, string name, SolveOptions options)
    {
        using var check = new ExportCheck(new(), options);
        var older = await check.RunAsync(Line.ReadAllAsync(file, options.CancellationToken));
        if (older.IsRefused)
        {
            return older.Refusal == ExportCheck.NoExport ? AddSignals(file) : older.Refusal;
        }

        check.Heads.ForEach(Add);
        Protocols.UnionWith(check.ProtocolHeads);
        Faults.AddRange(older.Value.Problems.Select(fault => fault with
        {
            Line = null,
            Message = $"In {Text.Quote(name)}{(fault.Line is { } line ? $", line {line}" : "")}: {fault.Message}",
        }));
        return null;
    }

    private static JsonElement[] Messages(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()]
        : value.TryGetProperty("items", out var items) ? [.. items.EnumerateArray()]
        : [value];

    private void Add(StudyHead head)
    {
        var study = Name.Parse(head.Study);
        _byStudy.TryAdd(study, []);
        _byStudy[study].Add(head);
    }

    private Refusal? AddSignals(Stream file)
    {
        var neither = Refusal.Invalid("", "This is neither an export nor saved signals with their study, version and headHash.");
        if (file.Length > LargestMessageFile)
        {
            return Refusal.TooLarge("", "This is no export, and a file of saved signals can be at most 64 MiB.");
        }

        var bytes = new byte[file.Length];
        file.Position = 0;
        file.ReadExactly(bytes);
        try
        {
            var reader = new Utf8JsonReader(
                bytes.AsSpan(bytes.StartsWith("\uFEFF"u8) ? 3 : 0), new JsonReaderOptions { AllowMultipleValues = true });
            List<StudyHead> heads = [];
            while (reader.Read())
            {
                heads.AddRange(Messages(JsonElement.ParseValue(ref reader)).Select(message => new StudyHead(
                    message.GetProperty("study").GetString() ?? "",
                    message.GetProperty("version").GetInt64(),
                    message.GetProperty("headHash").GetString() ?? "")));
            }

            heads.ForEach(Add);
            return heads.Count > 0 && heads.TrueForAll(head => head.Version > 0) ? null : neither;
        }
        catch (Exception fault)
            when (fault is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            return neither;
        }
    }
}
