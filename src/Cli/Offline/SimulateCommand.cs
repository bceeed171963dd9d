using System.CommandLine;
using System.Text;

namespace Sequential.Cli;

internal sealed class SimulateCommand : ToolCommand
{
    private const long MostRows = 100_000_000;

    private readonly Option<int?> _studies = Flags.Whole("--studies", "n", "How many studies.").Required();
    private readonly Option<int?> _periods =
        Flags.Whole("--periods", "n", "How many periods. Studies reach their limit in about the last.").Required();
    private readonly Option<int?> _sites = Flags.Whole("--sites", "n", "How many sites report each period. [default: no sites]");
    private readonly Option<int?> _seed = Flags.Whole("--seed", "n", "The same seed gives the same files.").Required();
    private readonly Option<string?> _out =
        Flags.Text("--out", "folder", "Where to write studies.csv and reports.csv.").Required();
    private readonly Option<double?> _elevated =
        Flags.Number("--elevated", "share", "The share of studies with a real excess risk. [default: 0.1]");
    private readonly Option<double?> _rr = Flags.Number("--rr", "rr", "Their true relative risk. [default: 2]");
    private readonly Option<string?> _family =
        Flags.Text("--family", "name", "Put them all in this family, and name them after it.");
    private readonly Option<int?> _controls = Flags.Whole("--controls", "n", "Negative controls to add. [default: 0]");
    private readonly Option<double?> _trueDispersion =
        Flags.Number("--true-dispersion", "phi", "Draw counts with another dispersion than the design allows for.");

    public SimulateCommand()
        : base(
            "simulate",
            "Write the studies and reports of a simulated network. Without --limit, the limits are 20, 50 and 100 in turn.",
            "simulate --studies 100 --periods 52 --sites 5 --seed 1 --out network",
            "simulate --studies 1000 --periods 20 --seed 1 --out null --elevated 0 --model binomial --ratio 2 --limit 100",
            "simulate --studies 40 --periods 26 --seed 1 --out biased --controls 50 --bias-mean 0.2 --bias-sd 0.25")
    {
        Array.ForEach<Option>(
            [_studies, _periods, _sites, _seed, _out, _elevated, _rr, _family, _controls, _trueDispersion], Add);
        this.AddDesignAndBias();
        this.AddFormats(csv: false);
    }

    protected override Task RunAsync(ParseResult arguments, CancellationToken cancellation) =>
        Task.Run(() => Run(arguments, cancellation), cancellation);

    private void Run(ParseResult arguments, CancellationToken cancellation)
    {
        var design = arguments.Design();
        double?[] limits = design.HasEnd() || design.SpendingTable is not null ? [design.Limit] : [20, 50, 100];
        var designs = Array.ConvertAll(limits, each => (design with { Limit = each }).Resolve().OrFailByFlag());
        var (bias, family) = (designs[0].Bias, arguments.GetValue(_family));
        designs = Array.ConvertAll(designs, each => each with { Bias = null });
        if (family is not null
            && !Surveillance.Name.TryParse($"{SimulatedNetwork.Prefix}{family}-control-0000000", out _, out var fault))
        {
            throw Failure.Refused($"--family: It is part of each study's name. {fault}");
        }

        if (designs[0].Model == Statistics.Model.Binomial && arguments.GetValue(_trueDispersion) is not null)
        {
            throw Failure.Refused("--true-dispersion: It does not apply to the binomial model.");
        }

        var network = new SimulatedNetwork(
            designs,
            Studies: InRange(arguments, _studies, 1, 1_000_000) ?? 0,
            Periods: InRange(arguments, _periods, 1, 20_000) ?? 0,
            Sites: InRange(arguments, _sites, 1, 1_000) ?? 0,
            Elevated: InRange(arguments, _elevated, 0, 1) ?? 0.1,
            Rr: InRange(arguments, _rr, 0.01, 100) ?? 2,
            Seed: arguments.GetValue(_seed) ?? 0)
        {
            Family = family,
            Controls = InRange(arguments, _controls, 0, 1_000_000) ?? 0,
            Bias = bias,
            Dispersion = InRange(arguments, _trueDispersion, 1, 100) ?? designs[0].Dispersion,
        };
        var rows = (long)network.Count * network.Periods * Math.Max(1, network.Sites);
        if (rows > MostRows)
        {
            throw Failure.Refused($"--studies x --periods x --sites is {rows:N0} reports, and the most is {MostRows:N0}.");
        }

        // Files that no server would accept are of no use.
        Array.ForEach(designs, each => Solution.Solve(each, new() { CancellationToken = cancellation }).OrFailByFlag());
        var folder = arguments.GetValue(_out) ?? "";
        var (studies, reports) =
            (Replaceable(Path.Combine(folder, "studies.csv")), Replaceable(Path.Combine(folder, "reports.csv")));
        using WholeFile studiesFile = new(studies), reportsFile = new(reports);
        Write(studiesFile, network.StudyLines(), cancellation);
        Write(reportsFile, network.ReportLines(), cancellation);
        reportsFile.Finish();
        studiesFile.Finish();
        if (arguments.Format() == Format.Json)
        {
            Formats.PrintJson(new { Studies = network.Count, Reports = rows, StudiesFile = studies, ReportsFile = reports });
            return;
        }

        Console.WriteLine($"Wrote {Wording.Count(network.Count, "simulated study", "simulated studies")} to {studies}, "
            + $"and {Wording.Count(rows, "report")} to {reports}.");
    }

    private static T? InRange<T>(ParseResult arguments, Option<T?> option, T least, T most)
        where T : struct, IComparable<T> =>
        arguments.GetValue(option) is { } value && (value.CompareTo(least) < 0 || value.CompareTo(most) > 0)
            ? throw Failure.Refused($"{option.Name}: Must be from {least} to {most}.")
            : arguments.GetValue(option);

    /// <summary>Real data often have these very names, and must not be overwritten.</summary>
    private static string Replaceable(string path)
    {
        if (!File.Exists(path))
        {
            return path;
        }

        using var lines = new StreamReader(UserFiles.Open(path));
        return lines.ReadLine() is null || lines.ReadLine()?.StartsWith(SimulatedNetwork.Prefix, StringComparison.Ordinal) == true
            ? path
            : throw Failure.Refused($"--out: '{path}' exists and is not simulated. Choose another folder.");
    }

    private static void Write(WholeFile file, IEnumerable<string> lines, CancellationToken cancellation)
    {
        foreach (var line in lines)
        {
            cancellation.ThrowIfCancellationRequested();
            file.WriteLine(Encoding.UTF8.GetBytes(line));
        }
    }
}
