using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>A safety report's figures as CSV columns, the same from the tool and from the dashboard.</summary>
public static class FigureColumns
{
    public static (string Name, Func<Excess?, object?> Value)[] OfExcess =>
    [
        ("excess", excess => excess?.Events),
        ("excess_lower", excess => excess?.Lower),
        ("excess_upper", excess => excess?.Upper),
        ("excess_per_million_doses", excess => excess?.PerMillionDoses?.Events),
        ("excess_per_million_doses_lower", excess => excess?.PerMillionDoses?.Lower),
        ("excess_per_million_doses_upper", excess => excess?.PerMillionDoses?.Upper),
    ];

    public static (string Name, Func<AdjustedEstimate?, object?> Value)[] OfAdjusted =>
    [
        ("adjusted_p_value", adjusted => adjusted?.PValue),
        ("adjusted_rr", adjusted => adjusted?.Rr),
        ("adjusted_rr_lower", adjusted => adjusted?.RrLower),
        ("adjusted_rr_upper", adjusted => adjusted?.RrUpper),
    ];

    public static (string Name, Func<Study, object?> Value)[] OfStudy =>
    [
        ("signal_direction", study => study.Signal?.Direction.Word()),
        .. OfAdjusted.From((Study study) => study.Adjusted),
        ("doses", study => study.Doses),
        .. OfExcess.From((Study study) => study.Excess),
        .. OfNominal.From((Study study) => study.Nominal),
    ];

    /// <summary>
    /// The adjusted figures stand at the look that ended the test. Those of the study as it is now stand at its last.
    /// </summary>
    public static (string Name, Func<(Study Study, Look Look), object?> Value)[] OfLook =>
    [
        ("lower_events_to_signal", row => row.Look.LowerEventsToSignal),
        .. OfAdjusted.From(((Study Study, Look Look) row) =>
            row.Look.Decision is Decision.Signal or Decision.LimitReached ? row.Study.Adjusted : null),
        .. OfExcess.From(((Study Study, Look Look) row) => Readings.ExcessOf(row.Look, IfLast(row)?.Doses)),
        .. OfNominal.From(((Study Study, Look Look) row) => IfLast(row)?.Nominal),
    ];

    private static (string Name, Func<NominalEstimate?, object?> Value)[] OfNominal =>
    [
        ("nominal_p_value", nominal => nominal?.PValue),
        ("nominal_mid_p_lower", nominal => nominal?.MidPLower),
        ("nominal_mid_p_upper", nominal => nominal?.MidPUpper),
    ];

    /// <summary>The columns of a part, as those of the rows that have it.</summary>
    public static IEnumerable<(string Name, Func<TRow, object?> Value)> From<TRow, TPart>(
        this IEnumerable<(string Name, Func<TPart, object?> Value)> columns, Func<TRow, TPart> partOf) =>
        columns.Select(column => (column.Name, (Func<TRow, object?>)(row => column.Value(partOf(row)))));

    private static Study? IfLast((Study Study, Look Look) row) =>
        row.Look.Number == row.Study.LastLook?.Number ? row.Study : null;
}
