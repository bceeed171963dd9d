using System.CommandLine;

namespace Sequential.Cli;

/// <summary>The part of <c>simulate</c> that writes a protocol's sites as patient tables.</summary>
internal static class PatientSimulation
{
    private const string NotInFolderNames = @"/\:*?""<>|";

    public static readonly Option<string?> ProtocolPath =
        Flags.Text("--protocol", "file", "Write each site's patients for this protocol, in place of studies and reports.");

    private static readonly Option<int?> Patients =
        Flags.Whole("--patients", "n", "With --protocol: how many patients each site has.");

    private static readonly Option<string[]> Plant = Flags.Texts(
        "--plant", "effect",
        $"With --protocol: a true effect, given by parts of \"{PlantedEffect.Example}\". Repeatable. "
        + "[default: --rr for the first product and outcome]");

    private static readonly Option<double?> Rate =
        Flags.Number("--rate", "rate", "With --protocol: each outcome's events in 1,000 person-years. [default: 10]");

    private static readonly Option<int?> Diagnoses =
        Flags.Whole("--diagnoses", "n", "With --protocol: each patient's diagnoses that are of no outcome. [default: 5]");

    public static Option[] Options => [ProtocolPath, Patients, Plant, Rate, Diagnoses];

    /// <param name="arguments">The command line.</param>
    /// <param name="folder">It gets a folder for each site.</param>
    /// <param name="seed">The seed of the first site.</param>
    /// <param name="sites">How many sites to make for a protocol that lists none.</param>
    /// <param name="rr">The relative risk of an effect that gives none.</param>
    /// <param name="cancellation">Stops the writing.</param>
    public static async Task RunAsync(
        ParseResult arguments, string folder, int seed, int? sites, double rr, CancellationToken cancellation)
    {
        var format = arguments.Format();
        var path = arguments.GetValue(ProtocolPath) ?? "";
        var protocol = (await SeasonFiles.OpenAsync(arguments, path, cancellation)).ReadCodes();
        var patients =
            arguments.InRange(Patients, 1, 100_000_000) ?? throw Failure.Refused("--patients: Say how many each site has.");
        var site = new SimulatedSite(protocol, patients, seed)
        {
            Effects = EffectsOf(arguments.GetValue(Plant) ?? [], protocol, rr),
            Rate = arguments.InRange(Rate, 0.001, 1_000) ?? SimulatedSite.DefaultRate,
            OtherDiagnoses = arguments.InRange(Diagnoses, 0, 1_000) ?? SimulatedSite.DefaultOtherDiagnoses,
        };
        if (site.Faults is [_, ..] faults)
        {
            throw Refusal.Invalid(faults).ToFailure(path);
        }

        var names = NamesOf(protocol, sites);
        var folders = names.ConvertAll(name => FolderOf(folder, name));
        Write(site, folders, cancellation);
        if (format == Format.Json)
        {
            var planted = site.Effects.Select(effect => effect.ToString());
            Formats.PrintJson(
                new { Patients = patients, Sites = names, Folders = folders, ExtractedAt = site.Until, Planted = planted });
            return;
        }

        Console.WriteLine($"Wrote {Wording.Count(patients, "simulated patient")} to each of {string.Join(", ", folders)}.");
        Console.WriteLine(site.Effects.Count == 0 ? "No effect is planted." : $"Planted: {string.Join("; ", site.Effects)}.");
        Console.WriteLine($"Their records run until {site.Until:O}. Count them as of that day, or any earlier one:");
        Console.WriteLine($"  sequential count {path} --data {folders[0]} --site {names[0]} --extracted-at {site.Until:O} "
            + "--out to-send --private stays-here");
    }

    private static List<PlantedEffect> EffectsOf(string[] texts, Protocol protocol, double rr) =>
    [
        .. texts.DefaultIfEmpty("")
            .Select(text => PlantedEffect.Parse(text, protocol, rr).OrFailByFlag())
            .Where(effect => effect.Rr != 1),
    ];

    private static List<string> NamesOf(Protocol protocol, int? sites)
    {
        if (protocol.Sites.Count == 0)
        {
            return [.. Enumerable.Range(1, sites ?? 1).Select(number => $"site-{number}")];
        }

        return sites is null ? [.. protocol.Sites] : throw Failure.Refused("--sites: The protocol lists its own sites.");
    }

    private static string FolderOf(string parent, string site)
    {
        if (site.Trim('.').Length == 0 || site.Any(NotInFolderNames.Contains))
        {
            throw Failure.Refused($"The site {Text.Quote(site)} cannot be the name of a folder.");
        }

        var folder = Path.Combine(parent, site);
        return SimulatedSite.WouldOverwrite(folder)
            ? throw Failure.Refused($"--out: '{folder}' has tables that are not simulated. Choose another folder.")
            : folder;
    }

    private static void Write(SimulatedSite site, List<string> folders, CancellationToken cancellation)
    {
        using var bar = new ProgressBar();
        var seeds = new Random(site.Seed);
        foreach (var (index, folder) in folders.Index())
        {
            try
            {
                (site with { Seed = seeds.Next() })
                    .Write(folder, done => bar.Show("Simulating", (index + done) / folders.Count), cancellation);
            }
            catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
            {
                throw Failure.Refused($"'{folder}' cannot be written: {fault.Message}");
            }
        }
    }
}
