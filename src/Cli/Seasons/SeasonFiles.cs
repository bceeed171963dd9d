using System.CommandLine;
using System.Text;

namespace Sequential.Cli;

/// <summary>Reads a protocol from disk, with the baseline that lies beside it or that flags name.</summary>
internal sealed class SeasonFiles
{
    public static readonly Option<string?> Flag =
        Flags.Text("--protocol", "protocol", "The whole season of a protocol: its file, or on a server its name.");

    public static readonly Option<string[]> Baseline = Flags.Texts(
        "--baseline", "folder",
        "A protocol's counted baseline: the folders that count wrote, or their baseline.csv. Repeatable.");

    /// <summary>Where a command takes no reports, the baseline's folders may also follow the protocol.</summary>
    public static readonly Argument<string[]> BaselineFolders = new("FOLDERS")
    {
        Description = "For a protocol whose sites count its baseline: the folders that count wrote.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private static readonly UTF8Encoding Strict = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    private readonly ParseResult _arguments;

    private SeasonFiles(ParseResult arguments, string path, Protocol protocol)
    {
        _arguments = arguments;
        Path = path;
        Protocol = protocol;
    }

    public string Path { get; }

    public Protocol Protocol { get; }

    /// <summary>The table that a flag names, or else the one that the protocol does, which lies relative to it.</summary>
    public string? RatesPath => _arguments.GetValue(BaselineFlags.Table) ?? (Protocol.Historical?.Rates is { } rates
        ? System.IO.Path.Combine(System.IO.Path.GetDirectoryName(Path) ?? "", rates)
        : null);

    /// <summary>The files that belong to the protocol, and so are no reports.</summary>
    public IEnumerable<string> OwnFiles => new[] { RatesPath }.OfType<string>().Concat(BaselinePaths.Where(File.Exists));

    private string[] BaselinePaths => [.. _arguments.GetValue(Baseline) ?? [], .. _arguments.GetValue(BaselineFolders) ?? []];

    public static async Task<SeasonFiles> OpenAsync(ParseResult arguments, string path, CancellationToken cancellation)
    {
        if (!File.Exists(path) && path != "-" && !path.Contains('.') && !path.Contains('/'))
        {
            throw Failure.Refused(
                $"There is no file {Text.Quote(path)}. Without a server, give the protocol's file and not its name.");
        }

        // One character more than a protocol may have is enough for the reader to refuse it.
        var buffer = new char[ProtocolLimits.Characters + 1];
        using var reader = new StreamReader(UserFiles.Open(path), Strict);
        try
        {
            var length = await reader.ReadBlockAsync(buffer, cancellation);
            return new(arguments, path, ProtocolFile.Read(new(buffer, 0, length)).OrFail(path));
        }
        catch (DecoderFallbackException)
        {
            throw Failure.Refused($"{path}: A protocol is text in UTF-8, and this file is not. Save it as UTF-8.");
        }
    }

    /// <summary>The protocol with the files of codes that it names, which lie relative to it.</summary>
    public Protocol ReadCodes() => CodeFiles.ReadIn(Protocol, System.IO.Path.GetDirectoryName(Path) ?? "").OrFail(Path);

    /// <summary>Refuses the flags that say what only the protocol may.</summary>
    public static void RefuseDesignFlags(ParseResult arguments)
    {
        var given = StudyOptions.All.Where(arguments.Has).Select(option => option.Flag)
            .Concat(arguments.GetResult(BaselineFlags.Rate) is null ? [] : [BaselineFlags.Rate.Name]);
        if (given.FirstOrDefault() is { } flag)
        {
            throw Failure.Refused($"{flag} does not apply with a protocol, which gives each study its design.");
        }
    }

    /// <param name="counted">The sites' folders, whose baseline is taken unless a flag names another.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public async Task<Season> ExpandAsync(IReadOnlyList<InputFile> counted, CancellationToken cancellation) =>
        Season.Of(Protocol, await ReadBaselineAsync(counted, cancellation)).OrFail(Path);

    public async Task<SeasonBaseline> ReadBaselineAsync(IReadOnlyList<InputFile> counted, CancellationToken cancellation)
    {
        if (Protocol.Historical?.IsCounted != true)
        {
            if (BaselinePaths.Length > 0)
            {
                throw Failure.Refused(
                    $"{Text.Quote(BaselinePaths[0])} is given as a baseline that the sites count, and this protocol has none.");
            }

            return RatesPath is { } rates
                ? SeasonBaseline.OfRates(await _arguments.ReadRatesAsync(rates, cancellation))
                : SeasonBaseline.None;
        }

        if (RatesPath is not null)
        {
            throw Failure.Refused("--baseline-rates does not apply, since the sites count this protocol's baseline.");
        }

        using var named = await InputFiles.OpenAsync(BaselinePaths, [], cancellation);
        var allowed = _arguments.ImportOptions().Read.Allow;
        return SeasonBaseline.OfCounts(Protocol, named.All.Count > 0 ? named.All : counted, allowed).OrFail();
    }
}
