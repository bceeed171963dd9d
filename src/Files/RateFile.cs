namespace Sequential.Files;

/// <summary>A row of a table of baseline rates. It is for the study or the outcome that it names, or else for all.</summary>
public sealed record PublishedRate(BaselineRate Rate, string? Unit);

/// <summary>A table of baseline rates as they are published, by outcome and stratum.</summary>
public static class RateFile
{
    private static readonly Field Study = new("study");
    private static readonly Field Outcome = Field.Guarded("outcome", "aesi", "event", "adverseevent");
    private static readonly Field Stratum = Field.Guarded("stratum", "strata", "agegroup", "age");
    private static readonly Field Rate = new("rate");
    private static readonly Field Unit = Field.Guarded("rateUnit", "unit", "units", "per");

    private static readonly TableReader<PublishedRate> Reader = new(
        new([Study, Outcome, Stratum, Rate, Unit], has => has(Rate) ? [] : [Rate], (_, _) => true, "Rates need rate."),
        ReadRow,
        (rows, _) => Collisions.Check(rows, Stratum.Name));

    /// <summary>Reads a whole file, of which every row must be good.</summary>
    public static Outcome<ParsedFile<PublishedRate>> Read(Stream stream, ReadOptions options, CancellationToken cancellation)
    {
        var read = Reader.Read(stream, options, cancellation);
        var refusal = read.Refusal ?? (read.Value?.Problems is [_, ..] problems ? Refusal.Invalid(problems) : null);
        return refusal is null ? read : refusal with { Problems = [.. refusal.Problems.Select(WithItsOwnFlags)] };
    }

    // The plain flags are those of the file that the rates come with.
    private static Problem WithItsOwnFlags(Problem problem) => problem with
    {
        Message = problem.Message.Replace("--column", "--rates-column", StringComparison.Ordinal)
            .Replace("--where", "--rates-where", StringComparison.Ordinal),
    };

    private static KeyedRow<PublishedRate> ReadRow(RowCells cells)
    {
        var key = new RowKey(cells.Name(Study) ?? cells.Name(Outcome), Stratum: cells.Name(Stratum));
        var (rate, unit) = (cells.Amount(Rate), cells.Prose(Unit));
        if (key.Study is null && (cells.HasColumn(Study) || cells.HasColumn(Outcome)))
        {
            cells.Refuse(cells.HasColumn(Outcome) ? Outcome : Study, "A value is required in every row.");
        }

        if (rate is not > 0)
        {
            cells.Refuse(Rate, "A rate above 0 is required.");
        }

        if (unit is not null && RateUnit.Parse(unit) is null)
        {
            cells.Refuse(Unit, RateUnit.Fault);
        }

        return new(key, new(new() { Stratum = key.Stratum?.Spelling, Rate = rate ?? 0 }, RateUnit.Parse(unit)?.ToString()));
    }
}
