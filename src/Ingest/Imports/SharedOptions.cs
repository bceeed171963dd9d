namespace Sequential.Ingest;

/// <summary>What is sent beside a studies file, for each study that does not say otherwise.</summary>
/// <param name="Options">Such as a rate unit or a risk window.</param>
/// <param name="Rates">A table of rates by study or outcome, if there is one.</param>
/// <param name="RatesOptions">How to read that table.</param>
public sealed record SharedOptions(Registration Options, InputFile? Rates, ReadOptions RatesOptions)
{
    internal Outcome<ParsedFile<Registration>> ApplyTo(
        ParsedFile<Registration> studies, MemoryAllowance memory, CancellationToken cancellation)
    {
        if (Rates is null)
        {
            return new GivenBaseline(Options, table: null).Apply(studies);
        }

        var table = RateFile.Read(Rates.Content, RatesOptions with { Memory = memory }, cancellation);
        if (table.IsRefused)
        {
            return table.Refusal.In(Rates.Name);
        }

        var joined = new GivenBaseline(Options, table.Value.Rows).Apply(studies);
        var unused = table.Value.PassedOver.InWords().Select(note => $"In {Text.Quote(Rates.Name)}: {note}");
        return joined with
        {
            Warnings = [.. joined.Warnings, .. table.Value.Warnings.Select(warning => warning with { File = Rates.Name })],
            PassedOver = joined.PassedOver with { Notes = [.. joined.PassedOver.Notes, .. unused] },
        };
    }
}
