using System.CommandLine;

namespace Sequential.Cli;

internal sealed class WhatIfCommand : ReplayCommand
{
    public WhatIfCommand()
        : base("what-if", "Replay a study's history under another design. Options left out are its own. Nothing is stored.",
            "what-if mmr-fever --min-events 1", "what-if mmr-fever --limit 50 --boundary spending") => this.AddDesign();

    protected override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var route = arguments.Design().Fields()
            .Aggregate(RouteTo("/what-if", arguments), (soFar, field) => soFar.With(field.Name, field.Value));
        var result = await server.GetAsync<WhatIfResult>(route);
        if (format == Format.Json)
        {
            Formats.PrintJson(result);
            return;
        }

        // The mark is in the name too, so that every row of a saved table carries it.
        (format == Format.Csv ? Console.Error : Console.Out).WriteLine($"{Text.Printable(result.Notice)}\n");
        StudyOutput.PrintLooks([result.Study with { Name = $"{result.Study.Name} (what-if)" }], format);
        if (format == Format.Text)
        {
            Console.WriteLine($"\nThe real study: {result.Actual.Design.InWords()}.\n{Text.Printable(result.Actual.Standing())}");
        }
    }
}
