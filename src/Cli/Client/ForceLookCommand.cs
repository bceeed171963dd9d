using System.CommandLine;

namespace Sequential.Cli;

/// <summary>Stops waiting for sites, in one study or in many.</summary>
internal sealed class ForceLookCommand : ClientCommand
{
    /// <summary>Past this many studies, the readable table keeps to those with a new signal.</summary>
    private const int StudiesShown = 30;

    private readonly Argument<string?> _study =
        new("STUDY") { Description = "The study's name.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string?> _period =
        Flags.Text("--period", "period", "Look at every held period or cycle up to this one. [default: the oldest]");
    private readonly Option<bool> _all = Flags.Switch("--all", "In place of a study: every one in which the cycle waits.");
    private readonly Option<string?> _search =
        Flags.Text("--search", "text", "In place of a study: those with this in their name, title, product or outcome.");

    public ForceLookCommand()
        : base(
            "look", "Force a look at a held period, or release a cycle. The missing sites count when they report.",
            "studies look mmr-fever --period 2024-W07", "studies look --all --period 2025-01-19")
    {
        Add(_study);
        Add(_period);
        Add(_all);
        Add(_search);
        this.AddFormats(csv: false);
    }

    protected override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var name = arguments.GetValue(_study);
        var search = arguments.GetValue(_search);
        var isForMany = arguments.GetValue(_all) || search is not null;
        if (isForMany == name is not null)
        {
            throw Failure.Refused("Give a STUDY, or else --all or --search.");
        }

        var body = new { Period = arguments.GetValue(_period) };
        if (name is null)
        {
            Print(await server.PostAsync<ReleasedCycle>(new Route("looks").With("q", search), body), format);
            return;
        }

        var study = await server.PostAsync<Study>(Route.Study(name, "/looks"), body);
        if (format == Format.Json)
        {
            Formats.PrintJson(study);
            return;
        }

        StudyOutput.Print([study], new(format));
    }

    private static void Print(ReleasedCycle released, Format format)
    {
        if (format == Format.Json)
        {
            Formats.PrintJson(released);
            return;
        }

        var shown = released.Studies.Where(study => study.Raises || released.Studies.Count <= StudiesShown).ToList();
        if (shown.Count > 0)
        {
            new Table<ReleasedStudy>
            {
                { "Study", null, study => study.Study },
                { "Cycle", null, study => study.Cycle?.InWords() },
                { "Now", null, study => study.After.InWords() },
            }.Print(shown, format);
            Console.WriteLine();
        }

        var studies = Wording.Count(released.Studies.Count, "study", "studies");
        Console.WriteLine($"The cycle was tested in {studies}, with {Wording.Count(released.Signals, "new signal")}.");
        StudyOutput.PrintCaveats(released.Studies.Where(study => study.Raises).Select(study => study.After.Signal?.Direction));
    }
}
