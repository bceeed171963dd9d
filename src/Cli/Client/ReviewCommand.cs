using System.CommandLine;

namespace Sequential.Cli;

/// <summary>Records a signal's follow-up, what the charts have shown, or both.</summary>
internal sealed class ReviewCommand : ClientCommand
{
    private readonly Argument<string> _study = new("STUDY") { Description = "The study's name." };
    private readonly Option<ReviewStatus?> _status = Flags.Word<ReviewStatus>("--status", "The finding so far.");
    private readonly Option<string?> _note = Flags.Text("--note", "text", "What was found.");
    private readonly Option<int?> _confirmed =
        Flags.Whole("--confirmed", "n", "The events that the charts have confirmed so far.");
    private readonly Option<int?> _rejected = Flags.Whole("--rejected", "n", "The events that they have rejected so far.");
    private readonly Option<string?> _site = Flags.Text("--site", "site", "Whose charts. [default: the whole study's]");
    private readonly Option<Arm?> _arm = Flags.Word<Arm>("--arm", "In a binomial study: which events were reviewed.");
    private readonly Option<double?> _baselinePpv =
        Flags.Number("--baseline-ppv", "share", "The share of the baseline's events that are real.");

    public ReviewCommand()
        : base(
            "review", "Record the follow-up of a signal, or what chart review has found.",
            "studies review mmr-fever --status refuted --note \"A coding change at one site\"",
            "studies review mmr-fever --confirmed 18 --rejected 6")
    {
        Add(_study);
        Array.ForEach<Option>([_status, _note, _confirmed, _rejected, _site, _arm, _baselinePpv], Add);
        this.AddFormats(csv: false);
    }

    protected override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var name = arguments.GetRequiredValue(_study);
        var charts = ChartsOf(arguments);
        var finding = FindingOf(arguments);
        if (charts is not null && finding is not null)
        {
            await RefuseWithoutSignalAsync(name, server);
        }

        Study? study = null;
        if (charts is not null)
        {
            study = await server.PostAsync<Study>(Route.Study(name, "/chart-reviews"), charts);
        }

        if (finding is not null)
        {
            study = await server.PostAsync<Study>(Route.Study(name, "/reviews"), finding);
        }

        if (study is null)
        {
            throw Failure.Refused("Give the finding with --status, or the charts' counts with --confirmed and --rejected.");
        }

        if (format == Format.Json)
        {
            Formats.PrintJson(study);
            return;
        }

        StudyOutput.Print([study], new(format));
    }

    /// <summary>The two are separate events, so the first must not be stored if the second will be refused.</summary>
    private static async Task RefuseWithoutSignalAsync(string name, ServerClient server)
    {
        if (await server.GetAsync<Study>(Route.Study(name)) is { Signal: null } quiet)
        {
            throw Failure.Refused($"--status: Study {Text.Quote(quiet.Name)} has no signal to review.");
        }
    }

    private Review? FindingOf(ParseResult arguments)
    {
        var note = arguments.GetValue(_note);
        if (arguments.GetValue(_status) is { } status)
        {
            return new() { Status = status, Note = note };
        }

        return note is null ? null : throw Failure.Refused("--note goes with a finding. Give --status too.");
    }

    private ReviewedCases? ChartsOf(ParseResult arguments)
    {
        var charts = new ReviewedCases
        {
            Confirmed = arguments.GetValue(_confirmed),
            Rejected = arguments.GetValue(_rejected),
            Site = arguments.GetValue(_site),
            Arm = arguments.GetValue(_arm),
            BaselinePpv = arguments.GetValue(_baselinePpv),
        };
        if (charts == new ReviewedCases())
        {
            return null;
        }

        return charts is { Confirmed: not null, Rejected: not null }
            ? charts
            : throw Failure.Refused("Give both --confirmed and --rejected, each as the number so far, which may be 0.");
    }
}
