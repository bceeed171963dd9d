namespace Sequential.Reads;

public enum StudyOrder
{
    Status,
    Study,
    Product,
    Outcome,
    Observed,
    Expected,
    Rr,
    Llr,
    Progress,
}

/// <summary>Which studies a list holds. What is null does not narrow it.</summary>
/// <param name="Search">Text in the name, title, product or outcome.</param>
/// <param name="Status">What the studies need. Closed also takes those that had signalled.</param>
/// <param name="Product">The whole product, in any case.</param>
/// <param name="Outcome">The whole outcome, in any case.</param>
/// <param name="LateSite">A site that the studies wait for.</param>
public sealed record StudyFilter(
    string? Search = null, Attention? Status = null, string? Product = null, string? Outcome = null, string? LateSite = null)
{
    // The search column holds the name, title, product and outcome without case, one to a line.
    internal const string ProductSql = """split_part(search, E'\n', 3) collate "C" """;
    internal const string OutcomeSql = """split_part(search, E'\n', 4) collate "C" """;

    /// <summary>A condition on the studies table, which takes <see cref="Values"/> as $1 to $5.</summary>
    internal static readonly string Sql = $"""
        ($1 = '' or strpos(search, $1) > 0)
        and ($2 < 0 or {Triage.AttentionSql} = $2 or $2 = {Attention.Closed:D} and status = 'closed')
        and ($3 = '' or {ProductSql} = $3)
        and ($4 = '' or {OutcomeSql} = $4)
        and ($5 = '' or status <> 'closed'
            and (study -> 'waitingFor' @> jsonb_build_array(jsonb_build_object('sites', jsonb_build_array($5)))
                or study -> 'waitingCycle' -> 'sites' @> jsonb_build_array($5)))
        """;

    public object[] Values => [Folded(Search), (int?)Status ?? -1, Folded(Product), Folded(Outcome), LateSite ?? ""];

    private static string Folded(string? text) => Name.Fold(text?.Trim() ?? "");
}
