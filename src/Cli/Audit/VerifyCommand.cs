using System.CommandLine;
using Sequential.Statistics;

namespace Sequential.Cli;

internal sealed class VerifyCommand : ToolCommand
{
    private readonly Argument<string?> _export = new("EXPORT")
    {
        Description = "An export; - is standard input. Without it, the server is verified.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string[]> _against = new("--against")
    {
        HelpName = "file",
        Description = "An older export, or saved signal messages, that this history must extend. Can be repeated.",
    };

    public VerifyCommand()
        : base("verify", "Check a history's hash chains, and recompute every critical value and look. A fault exits with 1.",
            "verify network.jsonl", "verify network.jsonl --against last-year.jsonl", "verify --server http://127.0.0.1:5280")
    {
        Add(_export);
        Add(_against);
        Add(SeasonFiles.Flag);
        Add(ClientCommand.ServerFlag);
        this.AddFormats(csv: false);
    }

    /// <summary>Reads the file from where it stands to its end.</summary>
    public static async Task<Verification> VerifyAsync(Stream file, string path, Anchors anchors, CancellationToken cancellation)
    {
        try
        {
            return (await CheckAsync(file, anchors, cancellation)).OrFail(path);
        }
        catch (IOException fault)
        {
            throw Failure.Refused($"'{path}' cannot be read: {fault.Message}");
        }
    }

    protected override async Task RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var format = arguments.Format();
        var path = arguments.GetValue(_export);
        if (path is not null && arguments.GetValue(ClientCommand.ServerFlag) is not null)
        {
            throw Failure.Refused("Verify an EXPORT or a --server, not both. To compare the two, give the export as --against.");
        }

        if (path is not null && arguments.GetValue(SeasonFiles.Flag) is not null)
        {
            throw Failure.Refused("An EXPORT is verified whole, with its protocols. --protocol is for verifying a server.");
        }

        await using var file = path is null ? null : UserFiles.Open(path);
        var anchors = await ReadAnchorsAsync(arguments.GetValue(_against) ?? [], cancellation);
        var result = file is null
            ? await VerifyServerAsync(arguments, anchors, cancellation)
            : await VerifyAsync(file, path!, anchors, cancellation);
        VerificationOutput.Print(result, format, compared: !anchors.IsEmpty);
    }

    private static async Task<Outcome<Verification>> CheckAsync(Stream export, Anchors anchors, CancellationToken cancellation)
    {
        using var bar = new ProgressBar();
        using var check = new ExportCheck(anchors, new SolveOptions { CancellationToken = cancellation });
        var length = export.CanSeek ? export.Length : 0;
        return await check.RunAsync(Line.ReadAllAsync(export, cancellation).Select(line =>
        {
            if (length > 0)
            {
                bar.Show("verifying", (double)export.Position / length);
            }

            return line;
        }));
    }

    private static async Task<Anchors> ReadAnchorsAsync(string[] paths, CancellationToken cancellation)
    {
        var anchors = new Anchors();
        foreach (var path in paths)
        {
            await using var file = await UserFiles.OpenExportAsync(path, cancellation);
            if (await anchors.AddAsync(file, path, new() { CancellationToken = cancellation }) is { } refusal)
            {
                throw refusal.ToFailure(path);
            }
        }

        return anchors;
    }

    /// <summary>The server only supplies the evidence. It is checked here.</summary>
    private static async Task<Verification> VerifyServerAsync(
        ParseResult arguments, Anchors anchors, CancellationToken cancellation)
    {
        using var server = ClientCommand.Connect(arguments, cancellation);
        var season = await ServerSeason.NamedAsync(arguments, server);
        using var request = ExportCommand.Request(season, study: null, readModel: true);
        var result = await server.SendAsync(request, body => CheckAsync(body, anchors, cancellation));
        if (result.Value is { ReadModel: true, Study: null } whole
            && Surveillance.Name.Fold(whole.Protocol ?? "") == Surveillance.Name.Fold(season?.Name ?? ""))
        {
            return whole;
        }

        var isNoExport = result.Refusal is null || result.Refusal == ExportCheck.NoExport;
        throw new Failure(
            isNoExport ? ExitCode.Unreachable : ExitCode.Refused,
            [$"The server did not send the export that was asked for. {result.Refusal}".TrimEnd()]);
    }
}
