using System.CommandLine;

namespace Sequential.Cli;

internal sealed class StatusCommand : ClientCommand
{
    private readonly Argument<string?> _study =
        new("STUDY") { Description = "One study, with its looks.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<StudyStatus?> _status =
        Flags.Word<StudyStatus>("--status", "Only these studies.");
    private readonly Option<string?> _search =
        Flags.Text("--search", "text", "Only studies with this in their name, title, product or outcome.");
    private readonly Option<DateTimeOffset?> _asOf =
        Flags.Time("--as-of", "As things stood at this time, in UTC unless it says otherwise.");
    private readonly Option<int?> _version = Flags.Whole("--at-version", "n", "One study as it stood after this many events.");

    public StatusCommand()
        : base(
            "status", "Show where every study stands, or one study's looks.",
            "status", "status --status signal --csv", "status pediarix-fever --as-of 2026-03-01",
            "status pediarix-fever --rr 1.5 2", "status pediarix-fever --by stratum --csv")
    {
        Add(_study);
        foreach (var option in (Option[])[SeasonFiles.Flag, _status, _search, _asOf, _version, ViewFlags.Rrs, .. ViewFlags.All])
        {
            Add(option);
        }

        this.AddFormats();
    }

    protected override Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var study = arguments.GetValue(_study);
        Option[] misplaced = study is null ? [_version, ViewFlags.Rrs, .. ViewFlags.All] : [SeasonFiles.Flag, _status, _search];
        if (Array.Find(misplaced, option => arguments.GetResult(option) is { Implicit: false }) is { } flag)
        {
            throw Failure.Refused($"{flag.Name} applies only {(study is null ? "with" : "without")} a STUDY.");
        }

        return study is null ? ListAsync(arguments, server, format) : ShowAsync(study, arguments, server, format);
    }

    private async Task ListAsync(ParseResult arguments, ServerClient server, Format format)
    {
        if (await ServerSeason.NamedAsync(arguments, server) is { } season)
        {
            await ListAsync(season, arguments, server, format);
            return;
        }

        var everything = new Route("studies");
        var route = everything.With("status", arguments.GetValue(_status)?.Word()).With("q", arguments.GetValue(_search))
            .With("asOf", arguments.GetValue(_asOf));
        var studies = await server.ListAsync<Study>(route);
        if (format == Format.Json)
        {
            Formats.PrintJson(studies);
        }
        else if (studies.Count == 0 && format == Format.Text)
        {
            Console.WriteLine(
                route == everything ? "No studies yet. Register some with 'sequential studies add FILE'." : "No study matches.");
        }
        else
        {
            StudyOutput.PrintList(studies, format);
        }
    }

    private async Task ListAsync(ServerSeason season, ParseResult arguments, ServerClient server, Format format)
    {
        if (new Option[] { _search, _asOf }.FirstOrDefault(flag => arguments.GetResult(flag) is not null) is { } unused)
        {
            throw Failure.Refused($"{unused.Name} does not apply with --protocol. Give --search {season.Name}/ in its place.");
        }

        var status = arguments.GetValue(_status);
        var studies = await server.ListAsync<Study>(season.RouteTo("/studies"));
        await SeasonOutput.PrintAsync(season, studies.FindAll(study => status is null || study.Status == status), server, format);
    }

    private async Task ShowAsync(string name, ParseResult arguments, ServerClient server, Format format)
    {
        var study = await server.GetAsync<Study>(
            Route.Study(name, "/figures").With("asOf", arguments.GetValue(_asOf)).With("version", arguments.GetValue(_version))
                .With("rr", arguments.List(ViewFlags.Rrs).Select(rr => $"{rr}")));

        // At the same version, so that a submission in between cannot make the two disagree.
        var looks = await server.GetAsync<List<Look>>(Route.Study(name, "/looks").With("version", study.Version));
        study = study with { Looks = looks };
        if (format == Format.Json)
        {
            Formats.PrintJson(study);
        }

        StudyOutput.Print([study], arguments.View());
    }
}
