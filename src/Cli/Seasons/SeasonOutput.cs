namespace Sequential.Cli;

/// <summary>A season and its registration, for people to read.</summary>
internal static class SeasonOutput
{
    public static void Print(SeasonStanding standing)
    {
        string?[] lines =
        [
            standing.CycleInWords(),
            standing.SitesInWords(),
            standing.Waiting?.InWords(),
            .. standing.Flags.Select(flag => flag.InWords()),
            .. standing.NewSignals.Select(study => $"New signal: {study}"),
            standing.IsClosed ? "The season is closed." : null,
            standing.NewSignals.Count > 0 ? Signal.Caveat : "No new signal.",
        ];
        PrintLines(lines.OfType<string>());
    }

    /// <summary>Some of a season's studies and, for people, where the season stands.</summary>
    public static async Task PrintAsync(ServerSeason season, List<Study> studies, ServerClient server, Format format)
    {
        if (format == Format.Json)
        {
            Formats.PrintJson(studies);
            return;
        }

        StudyOutput.PrintList(studies, format);
        if (format == Format.Text)
        {
            Console.WriteLine();
            Print(await server.GetAsync<SeasonStanding>(season.RouteTo("/standing")));
        }
    }

    public static void Print(RegisteredProtocol protocol)
    {
        var studies = protocol.Studies;
        PrintLines(protocol.Changes);
        Console.WriteLine($"Protocol {Text.Printable(protocol.Name)}, version {protocol.Version}, has the hash {protocol.Hash}.");
        Console.WriteLine($"{Wording.Count(studies.Studies.Count, "study", "studies")}: "
            + $"{studies.Added:N0} added, {studies.Edited:N0} edited, {studies.Unchanged:N0} unchanged.");
    }

    private static void PrintLines(IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            Console.WriteLine(Text.Printable(line));
        }
    }
}
