using System.CommandLine;
using System.Text;

namespace Sequential.Cli;

internal sealed class SimulateCommand : ToolCommand
{
    private const long MostRows = 100_000_000;

    private readonly Option<int?> _studies = Flags.Whole("--studies", "n", "How many studies. Required, except with --protocol.");
    private readonly Option<int?> _periods =
        Flags.Whole(
            "--periods", "n", "How many periods. Studies reach their limit in about the last. Required, except with --protocol.");
    private readonly Option<int?> _sites = Flags.Whole("--sites", "n", "How many sites report each period. [default: no sites]");
    private readonly Option<int?> _seed = Flags.Whole("--seed", "n", "The same seed gives the same files.").Required();
    private readonly Option<string?> _out =
        Flags.Text("--out", "folder", "Where to write studies.csv and reports.csv, or a folder for each site.").Required();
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
            "Write the studies and reports of a simulated network, or with --protocol its sites' patients. "
            + "Without --limit, the limits are 20, 50 and 100 in turn.",
            "simulate --studies 100 --periods 52 --sites 5 --seed 1 --out network",
            "simulate --studies 1000 --periods 20 --seed 1 --out null --elevated 0 --model binomial --ratio 2 --limit 100",
            "simulate --studies 40 --periods 26 --seed 1 --out biased --controls 50 --bias-mean 0.2 --bias-sd 0.25",
            "simulate --protocol protocol.yaml --patients 100000 --seed 1 --out sites --plant \"outcome=myocarditis; rr=4\"")
    {
        Array.ForEach<Option>(
            [_studies, _periods, _sites, _seed, _out, _elevated, _rr, _family, _controls, _trueDispersion], Add);
        Array.ForEach(PatientSimulation.Options, Add);
        this.AddDesignAndBias();
        this.AddFormats(csv: false);
    }

    protected override Task RunAsync(ParseResult arguments, CancellationToken cancellation) =>
        Task.Run(() => SimulateAsync(arguments, cancellation), cancellation);

    private static void RefuseAny(ParseResult arguments, IEnumerable<Option> options, string reason)
    {
        if (options.FirstOrDefault(option => arguments.GetResult(option) is { Implicit: false }) is { } given)
        {
            throw Failure.Refused($"{given.Name}: {reason}");
        }
    }

    private async Task SimulateAsync(ParseResult arguments, CancellationToken cancellation)
    {
        if (arguments.GetValue(PatientSimulation.ProtocolPath) is null)
        {
            RefuseAny(arguments, PatientSimulation.Options, "It applies only with --protocol.");
            WriteNetwork(arguments, cancellation);
            return;
        }

        Option[] shared = [_sites, _seed, _out, _rr, .. PatientSimulation.Options, .. Formats.All];
        RefuseAny(arguments, Options.Except(shared), "It does not apply with --protocol.");
        var sites = arguments.InRange(_sites, 1, 1_000);
        var rr = arguments.InRange(_rr, 0.01, 100) ?? 2;
        var folder = arguments.GetValue(_out) ?? "";
        await PatientSimulation.RunAsync(arguments, folder, arguments.GetValue(_seed) ?? 0, sites, rr, cancellation);
    }

    private void WriteNetwork(ParseResult arguments, CancellationToken cancellation)
    {
        if (((Option<int?>[])[_studies, _periods]).FirstOrDefault(option => arguments.GetValue(option) is null) is { } missing)
        {
            throw Failure.Refused($"Option '{missing.Name}' is required, unless --protocol is given.");
        }

        var design = arguments.Design();
        double?[] limits = design.HasEnd() || design.SpendingTable is not null ? [design.Limit] : [20, 50, 100];
        var designs = Array.ConvertAll(limits, each => (design with { Limit = each }).Resolve().OrFailByFlag());
        var bias = designs[0].Bias;
        var family = arguments.GetValue(_family);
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
            Studies: arguments.InRange(_studies, 1, 1_000_000) ?? 0,
            Periods: arguments.InRange(_periods, 1, 20_000) ?? 0,
            Sites: arguments.InRange(_sites, 1, 1_000) ?? 0,
            Elevated: arguments.InRange(_elevated, 0, 1) ?? 0.1,
            Rr: arguments.InRange(_rr, 0.01, 100) ?? 2,
            Seed: arguments.GetValue(_seed) ?? 0)
        {
            Family = family,
            Controls = arguments.InRange(_controls, 0, 1_000_000) ?? 0,
            Bias = bias,
            Dispersion = arguments.InRange(_trueDispersion, 1, 100) ?? designs[0].Dispersion,
        };
        var rows = (long)network.Count * network.Periods * Math.Max(1, network.Sites);
        if (rows > MostRows)
        {
            throw Failure.Refused($"--studies x --periods x --sites is {rows:N0} reports, and the most is {MostRows:N0}.");
        }

        // Files that no server would accept are of no use.
        Array.ForEach(designs, each => Solution.Solve(each, new() { CancellationToken = cancellation }).OrFailByFlag());
        var folder = arguments.GetValue(_out) ?? "";
        var studies = Replaceable(Path.Combine(folder, "studies.csv"));
        var reports = Replaceable(Path.Combine(folder, "reports.csv"));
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
