using System.Globalization;
using System.Text;

namespace Sequential.Counting;

/// <summary>Writes one site's simulated patients as plain lists.</summary>
/// <param name="Protocol">With its files of codes already read in.</param>
/// <param name="Patients">How many people.</param>
/// <param name="Seed">The same seed gives the same files.</param>
public sealed record SimulatedSite(Protocol Protocol, int Patients, int Seed)
{
    /// <summary>The start of every id, by which these files are told from real ones.</summary>
    public const string Prefix = "sim-";

    public const double DefaultRate = 10;
    public const int DefaultOtherDiagnoses = 5;

    private static readonly string[] Tables = ["people.csv", "enrolment.csv", "exposures.csv", "events.csv"];

    public IReadOnlyList<PlantedEffect> Effects { get; init; } = [];

    /// <summary>Each outcome's events in 1,000 person-years, at age 45.</summary>
    public double Rate { get; init; } = DefaultRate;

    /// <summary>Each person's diagnoses that are of no outcome.</summary>
    public int OtherDiagnoses { get; init; } = DefaultOtherDiagnoses;

    /// <summary>The last day of the season's doses. A protocol without an end gets half a year.</summary>
    public DateOnly LastDose => Protocol.End ?? Protocol.Start.AddDays(181);

    /// <summary>The last day of the records. By then the last dose's windows have ended, and their period is whole.</summary>
    public DateOnly Until
    {
        get
        {
            var longest = Protocol.Studies.Max(study => Math.Max(study.Outcome.RiskWindow.Last, study.ControlWindow?.Last ?? 0));
            var lastSpanEnds = Protocol.Period.Around(LastDose).To.AddDays(Math.Max(longest, Protocol.OnsetDays));
            return Protocol.Period.Around(lastSpanEnds).To.AddDays(Protocol.Lag);
        }
    }

    /// <summary>What keeps the protocol from being simulated.</summary>
    public IReadOnlyList<Problem> Faults =>
    [
        .. Protocol.Products.Select(product => (product.Codes, product.Place))
            .Concat(Protocol.Outcomes.Select(outcome => (outcome.Codes, outcome.Place)))
            .Where(one => SimulatedPatient.CodesOf(one.Codes).Count == 0)
            .Select(one => one.Place.Problem("To simulate patients, give its codes.")),
    ];

    /// <summary>Whether a folder has a table of one of these names that is not simulated.</summary>
    public static bool WouldOverwrite(string folder) => Tables.Select(name => Path.Combine(folder, name)).Where(File.Exists)
        .Any(path => File.ReadLines(path).Skip(1).Take(1).Any(row => !row.StartsWith(Prefix, StringComparison.Ordinal)));

    /// <param name="folder">Where the four tables go.</param>
    /// <param name="progress">Is told the share of the patients that is written.</param>
    /// <param name="cancellation">Stops the writing, which then leaves the folder as it was.</param>
    public void Write(string folder, Action<double> progress, CancellationToken cancellation)
    {
        using var output = new OutputFolder(folder);
        using (var people = output.Create(Tables[0]))
        using (var enrolment = output.Create(Tables[1]))
        using (var exposures = output.Create(Tables[2]))
        using (var events = output.Create(Tables[3]))
        {
            people.WriteLine(Csv.Line(["person", "birth_date", "sex", "death_date", .. Needs.TraitsOf(Protocol.Population)]));
            enrolment.WriteLine("person,start,end");
            exposures.WriteLine("person,date,code,code_system");
            events.WriteLine("person,date,code,code_system,setting");
            var patient = new SimulatedPatient(this, new Random(Seed));
            var line = new StringBuilder();
            for (var number = 1; number <= Patients; number++)
            {
                if (number % 1_000 == 0)
                {
                    cancellation.ThrowIfCancellationRequested();
                    progress((double)number / Patients);
                }

                patient.Draw();
                var id = string.Create(CultureInfo.InvariantCulture, $"{Prefix}{number}");
                people.WriteLine(line.Clear().Append(
                    CultureInfo.InvariantCulture, $"{id},{patient.Birth:O},{patient.Sex},{patient.Death:O}{patient.TraitCells}"));
                foreach (var (first, last) in patient.Spells)
                {
                    enrolment.WriteLine(line.Clear().Append(CultureInfo.InvariantCulture, $"{id},{first:O},{last:O}"));
                }

                foreach (var (day, cells) in patient.Doses)
                {
                    exposures.WriteLine(line.Clear().Append(CultureInfo.InvariantCulture, $"{id},{day:O},{cells}"));
                }

                foreach (var (day, cells) in patient.Diagnoses)
                {
                    events.WriteLine(line.Clear().Append(CultureInfo.InvariantCulture, $"{id},{day:O},{cells}"));
                }
            }
        }

        output.Finish();
    }
}
