using System.Security.Cryptography;
using System.Text.Json;

namespace Sequential.Protocols;

/// <summary>
/// What <c>count</c> says of the folder that it wrote. It is written last, so it shows that the folder is whole.
/// </summary>
public sealed record Manifest
{
    public const string FileName = "manifest.json";
    public const string ReportsFile = "reports.csv";
    public const string DosesFile = "doses.csv";
    public const string BaselineFile = "baseline.csv";
    public const string OnsetsFile = "onsets.csv";
    public const string ReviewsFile = "reviews.csv";

    private const int MostBytes = 1 << 20;

    public static readonly IReadOnlyList<string> FileNames = [ReportsFile, DosesFile, BaselineFile, OnsetsFile, ReviewsFile];

    private static readonly JsonSerializerOptions Json =
        new(SequentialJson.Options) { WriteIndented = true, NewLine = "\n", RespectNullableAnnotations = true };

    /// <summary>The protocol's name.</summary>
    public required string Protocol { get; init; }

    public required string ProtocolHash { get; init; }

    /// <summary>SHA-256 of every code that was listed. The protocol's own hash leaves out the codes that are in files.</summary>
    public required string CodesHash { get; init; }

    public required string Site { get; init; }

    public required DateOnly ExtractedAt { get; init; }

    /// <summary>The last day of the last period that was whole.</summary>
    public required DateOnly Through { get; init; }

    /// <summary>The version of the tool that counted.</summary>
    public required string Version { get; init; }

    /// <summary>The SHA-256 of each file, by its name.</summary>
    public required IReadOnlyDictionary<string, string> Files { get; init; }

    public static bool IsIn(string folder) => File.Exists(Path.Combine(folder, FileName));

    public static string ChecksumOf(Stream content) => Convert.ToHexStringLower(SHA256.HashData(content));

    /// <summary>Reads a folder's manifest, and refuses the folder unless each of its files is as it was written.</summary>
    public static Outcome<Manifest> Read(string folder)
    {
        try
        {
            using var file = File.OpenRead(Path.Combine(folder, FileName));
            return Read(file, name => ChecksumAt(Path.Combine(folder, name)));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return Refusal.Invalid(FileName, $"The folder cannot be read: {fault.Message}");
        }
    }

    /// <summary>The same, for files that are not in a folder.</summary>
    /// <param name="json">The manifest, in a seekable stream.</param>
    /// <param name="checksumOf">
    /// The <see cref="ChecksumOf"/> the file of a name, or null if it did not come with the manifest.
    /// </param>
    public static Outcome<Manifest> Read(Stream json, Func<string, string?> checksumOf)
    {
        if (Parse(json) is not { } manifest)
        {
            return Refusal.Invalid(FileName, "It is damaged, or was not written by 'sequential count'.");
        }

        List<Problem> faults = [.. FileNames.Select(name => manifest.FaultOf(name, checksumOf(name))).OfType<Problem>()];
        return faults.Count > 0 ? Refusal.Invalid(faults) : manifest;
    }

    /// <summary>Says why these counts are not those of a protocol, or null if they are.</summary>
    /// <param name="protocol">The protocol that they are given for.</param>
    /// <param name="earlierHashes">Its hashes before it was amended, under which counts are still taken.</param>
    public Problem? Mismatch(Protocol protocol, params IEnumerable<string> earlierHashes)
    {
        if (Protocol != protocol.Name)
        {
            return new(FileName, $"These counts are for the protocol {Text.Quote(Protocol)}, not {Text.Quote(protocol.Name)}.");
        }

        if (ProtocolHash != protocol.Hash && !earlierHashes.Contains(ProtocolHash))
        {
            return new(FileName, "These counts were made with another version of the protocol. Count again with this one.");
        }

        return protocol.Sites.Count == 0 || protocol.Sites.Any(site => Name.Fold(site) == Name.Fold(Site))
            ? null
            : new(FileName, $"The protocol does not list the site {Text.Quote(Site)}.");
    }

    public string ToJson() => JsonSerializer.Serialize(this, Json);

    private static Manifest? Parse(Stream json)
    {
        try
        {
            return json.Length > MostBytes ? null : JsonSerializer.Deserialize<Manifest>(json, Json);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static string? ChecksumAt(string path)
    {
        using var file = File.Exists(path) ? File.OpenRead(path) : null;
        return file is null ? null : ChecksumOf(file);
    }

    private Problem? FaultOf(string name, string? checksum)
    {
        if (checksum is null)
        {
            return new(name, "The file is missing. Send the whole folder that 'sequential count' wrote.");
        }

        return Files.GetValueOrDefault(name) == checksum
            ? null
            : new(name, "The file has changed since it was counted, or is from another run. Count again, and send it unchanged.");
    }
}
