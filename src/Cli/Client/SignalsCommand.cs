using System.CommandLine;

namespace Sequential.Cli;

internal sealed class SignalsCommand : ClientCommand
{
    private readonly Option<DateTimeOffset?> _asOf =
        Flags.Time("--as-of", "Only those raised by this time, in UTC unless it says otherwise.");

    public SignalsCommand()
        : base(
            "signals", "List the network's signals as they were raised, oldest first.",
            "signals", "signals --as-of 2026-03-01 --csv")
    {
        Add(_asOf);
        this.AddFormats();
    }

    protected override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var signals = await server.ListAsync<Signal>(new Route("signals").With("asOf", arguments.GetValue(_asOf)));
        if (format == Format.Json)
        {
            Formats.PrintJson(signals);
            return;
        }

        if (signals.Count == 0 && format == Format.Text)
        {
            Console.WriteLine("No signals.");
            return;
        }

        new Table<Signal>
        {
            { "Raised (UTC)", "at", signal => signal.At },
            { "Study", "study", signal => signal.Study },
            { "Look", "look", signal => signal.Look },
            { "Period", "period", signal => signal.Period },
            { StudyColumns.Counts, signal => (signal.Observed, signal.Controls, signal.Expected) },
            { null, "observed", signal => signal.Observed },
            { "To signal", "events_to_signal", signal => signal.EventsToSignal },
            { null, "expected", signal => signal.Expected },
            { "RR", "rr", signal => signal.Rr, "F2" },
            { "95% at all looks", null, signal => StudyColumns.Interval(signal.Anytime?.RrLower, signal.Anytime?.RrUpper), "" },
            { "LLR", "llr", signal => signal.Llr, "F3" },
            { null, "version", signal => signal.Version },
            { null, "head_hash", signal => signal.HeadHash },
            { "Retracted (UTC)", "retracted_at", signal => signal.Retracted?.At },
            { "By", "retracted_by", signal => signal.Retracted?.By },
            { "Reason", "retracted_reason", signal => signal.Retracted?.Reason.ReplaceLineEndings(" ") },
            { "Of", null, signal => signal.Direction == Direction.Lower ? "fewer events than expected" : null },
            { null, "direction", signal => signal.Direction.Word() },
            { StudyColumns.Adjusted, signal => signal.Adjusted },
            { StudyColumns.Anytime, signal => signal.Anytime },
            { null, "controls", signal => signal.Controls },
        }.Print(signals, format);
        StudyOutput.PrintCaveats(signals.Select(signal => format == Format.Text ? signal.Direction : (Direction?)null), "\n");
    }
}
