using System.Text.Json;

namespace Sequential.Surveillance;

/// <summary>One row of the table of report columns.</summary>
public sealed class ReportColumn(string name, ValueKind kind)
{
    /// <summary>Its name in JSON, such as <c>personDays</c>.</summary>
    public string Name => name;

    /// <summary>Its name in files, such as <c>person_days</c>.</summary>
    public string Column { get; } = JsonNamingPolicy.SnakeCaseLower.ConvertName(name);

    public ValueKind Kind => kind;

    /// <summary>A sentence that says what it holds.</summary>
    public required string Help { get; init; }

    /// <summary>What holds when a file lacks it.</summary>
    public string? Default { get; init; }

    /// <summary>Whether results would change, unnoticed, if a misspelt header made this an extra column.</summary>
    public bool IsGuarded { get; init; }

    /// <inheritdoc cref="StudyOption.Synonyms"/>
    public IReadOnlyList<string> Synonyms { get; init; } = [];

    /// <summary>The release that first took it. An earlier one would pass over it.</summary>
    internal int Level { get; init; } = Release.First;

    internal Func<Report, decimal?>? Amount { get; init; }

    /// <summary>Null if the report lacks it, or if it is not one of <see cref="ReportColumns.Amounts"/>.</summary>
    public decimal? AmountIn(Report report) => Amount?.Invoke(report);
}
