using System.Security.Cryptography;
using System.Text.Json;

namespace Sequential.Protocols;

/// <summary>What <c>count</c> says of the folder that it wrote. It is written last, so it shows that the folder is whole.</summary>
public sealed record Manifest
{
    public const string FileName = "manifest.json";
    public const string ReportsFile = "reports.csv";
    public const string DosesFile = "doses.csv";
    public const string BaselineFile = "baseline.csv";
    public const string OnsetsFile = "onsets.csv";
    public const string ReviewsFile = "reviews.csv";

    private const int MostBytes = 1 << 20;

    private static readonly string[] FileNames = [ReportsFile, DosesFile, BaselineFile, OnsetsFile, ReviewsFile];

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

    public static string ChecksumOf(string path)
    {
        using var file = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }

    /// <summary>Reads a folder's manifest, and refuses the folder unless each of its files is as it was written.</summary>
    public static Outcome<Manifest> Read(string folder)
    {
        try
        {
            using var file = File.OpenRead(Path.Combine(folder, FileName));
            if (file.Length > MostBytes || JsonSerializer.Deserialize<Manifest>(file, Json) is not { } manifest)
            {
                throw new JsonException();
            }

            List<Problem> faults = [.. FileNames.Select(name => manifest.FaultOf(folder, name)).OfType<Problem>()];
            return faults.Count > 0 ? Refusal.Invalid(faults) : manifest;
        }
        catch (JsonException)
        {
            return Refusal.Invalid(FileName, "It is damaged, or was not written by 'sequential count'.");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return Refusal.Invalid(FileName, $"The folder cannot be read: {fault.Message}");
        }
    }

    /// <summary>Says why these counts are not those of a protocol, or null if they are.</summary>
    /// <param name="protocol">The protocol that they are given for.</param>
    /// <param name="earlierHashes">Its hashes before it was amended, under which counts are still taken.</param>
    public Problem? Misfit(Protocol protocol, params IEnumerable<string> earlierHashes)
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

    public string ToJson() => JsonSerializer.Serialize(this, Json) + "\n";

    private Problem? FaultOf(string folder, string name)
    {
        var path = Path.Combine(folder, name);
        if (!File.Exists(path))
        {
            return new(name, "The file is missing. Send the whole folder that 'sequential count' wrote.");
        }

        return Files.GetValueOrDefault(name) == ChecksumOf(path)
            ? null
            : new(name, "The file has changed since it was counted, or is from another run. Count again, and send it unchanged.");
    }
}
