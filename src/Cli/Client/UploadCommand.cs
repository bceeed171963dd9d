using System.CommandLine;

namespace Sequential.Cli;

/// <summary>Sends a file to the server, which checks all of it before it stores any.</summary>
internal abstract class UploadCommand<TResult> : ClientCommand
{
    private readonly Argument<string> _file;
    private readonly Route _route;

    protected UploadCommand(string name, string description, Argument<string> file, Route route, params string[] examples)
        : base(name, description, examples)
    {
        (_file, _route) = (file, route);
        Add(file);
        Add(FileFlags.DryRun);
    }

    protected sealed override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var (path, options) = (arguments.GetRequiredValue(_file), arguments.ImportOptions());
        var result = await UploadAsync(arguments, server, path, options);
        Remarks(result).Print(path);
        if (format == Format.Json)
        {
            Formats.PrintJson(result);
            return;
        }

        Print(result, format);
        if (options.DryRun && format == Format.Text)
        {
            Console.WriteLine("This was a dry run: nothing was stored.");
        }
    }

    protected virtual Task<TResult> UploadAsync(ParseResult arguments, ServerClient server, string path, ImportOptions options) =>
        server.UploadAsync<TResult>(RouteOf(options), path);

    protected Route RouteOf(ImportOptions options) => _route
        .With("dryRun", options.DryRun).With("skipInvalid", options.SkipInvalid).With("cumulative", options.Read.Cumulative)
        .With("study", options.Study).With("extractedAt", options.ExtractedAt).With("column", options.Read.Columns)
        .With("dateOrder", options.Read.DateOrder?.Word()).With("decimal", options.Read.Decimal?.Word())
        .With("sheet", options.Read.Sheet).With("encoding", options.Read.Encoding).With("where", options.Read.Where)
        .With("strict", options.Strict).With("allow", options.Read.Allow.Select(check => check.Word()))
        .With("wholeExtraction", options.Read.WholeExtraction)
        .With("accept", options.Accepted?.Sites ?? []).With("reason", options.Accepted?.Reason)
        .With("weeks", options.Read.Weeks?.Word()).With("periodFormat", options.Read.PeriodFormat?.Word())
        .With("period", options.Read.Period);

    protected abstract FileRemarks Remarks(TResult result);

    protected abstract void Print(TResult result, Format format);
}
