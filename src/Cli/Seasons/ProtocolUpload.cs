using System.CommandLine;

namespace Sequential.Cli;

/// <summary>What <c>studies add</c> does with a protocol.</summary>
internal static class ProtocolUpload
{
    public static readonly Option<string?> Reason =
        Flags.Text("--reason", "text", "For a protocol that differs from the registered one: why it is amended.");

    public static readonly Option<string?> From =
        Flags.Text("--from", "period", "For a protocol whose sites are amended: the first period to which that applies.");

    public static Option[] All => [SeasonFiles.Baseline, Reason, From];

    public static async Task RunAsync(ParseResult arguments, ServerClient server, string path, Format format)
    {
        SeasonFiles.RefuseDesignFlags(arguments);
        var files = await SeasonFiles.OpenAsync(arguments, path, server.Cancellation);
        var baseline = await files.ReadBaselineAsync([], server.Cancellation);

        // Without the sites' folders, a registered protocol keeps the baseline that it has.
        var isGiven = baseline.Published.Count + baseline.Counted.Count > 0;
        var request = new ProtocolRequest(files.Protocol.Text, isGiven ? baseline : null, arguments.GetValue(Reason))
        {
            From = arguments.GetValue(From),
        };
        var options = arguments.ImportOptions();
        if (options.Strict && Concerns.Strictly((await SendAsync(dryRun: true)).Studies.Warnings) is { } refusal)
        {
            throw refusal.ToFailure(path);
        }

        var registered = await SendAsync(options.DryRun);
        FileRemarks.Of(registered.Studies).Print(path);
        Print(registered, format);

        Task<RegisteredProtocol> SendAsync(bool dryRun) =>
            server.PostAsync<RegisteredProtocol>(new Route("protocols").With("dryRun", dryRun), request);
    }

    private static void Print(RegisteredProtocol registered, Format format)
    {
        if (format == Format.Json)
        {
            Formats.PrintJson(registered);
            return;
        }

        if (format == Format.Csv)
        {
            StudyOutput.PrintList(registered.Studies.Studies, format);
            return;
        }

        SeasonOutput.Print(registered);
        if (registered.Studies.DryRun)
        {
            var needs = registered.NeedsAmendment ? " These changes are an amendment, which needs --reason." : "";
            Console.WriteLine($"This was a dry run: nothing was stored.{needs}");
        }
    }
}
