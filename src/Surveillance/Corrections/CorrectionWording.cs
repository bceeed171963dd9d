using System.Globalization;

namespace Sequential.Surveillance;

/// <summary>Withdrawals and amendments in plain words, the same wherever a study is shown.</summary>
public static class CorrectionWording
{
    private const int NamesShown = 6;

    /// <summary>One line: when, who, what and why.</summary>
    public static string InWords(this Correction correction, Study study) =>
        (correction.At is { } at
            ? string.Create(CultureInfo.InvariantCulture, $"On {at.UtcDateTime:yyyy-MM-dd}, {correction.By}: ")
            : "")
        + $"{correction.SummaryIn(study)} Reason: {correction.Reason.ReplaceLineEndings(" ")}";

    /// <summary>Its summary as it reads beside the study today, which may have signalled again since.</summary>
    public static string SummaryIn(this Correction correction, Study study) => study.Signal is null
        ? correction.Summary
        : correction.Summary.Replace("The signal was retracted", "An earlier signal was retracted", StringComparison.Ordinal);

    /// <summary>What <see cref="Summary"/> would say, of a correction that has not been made.</summary>
    public static string Proposal(StudyEvent fact) => fact switch
    {
        ReportsWithdrawn withdrawal => $"Would withdraw {Wording.Count(withdrawal.Count, "report")} of {Selection(withdrawal)}."
            + ProposedEffect(withdrawal.Replayed),
        RatesAmended amended => $"Would set {NewRates(amended)}.{ProposedEffect(amended.Replayed)}",
        LimitAmended amended => $"Would set {NewLimit(amended)}",
        SitesAmended(var added, var dropped, _, var from) => (added, dropped) switch
        {
            (_, []) => $"Would add {Quoted(added)}",
            ([], _) => $"Would stop waiting for {Quoted(dropped)}",
            _ => $"Would add {Quoted(added)}, and stop waiting for {Quoted(dropped)}",
        } + (from is null ? "." : $" from period {from}."),
        SitesLeftOut { From: var from } leftOut =>
            $"Would leave out {Quoted(leftOut.Sites)}{(from is null ? "" : $" from period {from}")}."
            + ProposedEffect(leftOut.Replayed),
        _ => $"Once stored, it would read: {Summary(fact)}",
    };

    public static string Summary(StudyEvent fact) => fact switch
    {
        ReportsWithdrawn withdrawal =>
            $"Withdrew {Wording.Count(withdrawal.Count, "report")} of {Selection(withdrawal)}.{Effect(withdrawal.Replayed)}",
        RatesAmended amended => $"Set {NewRates(amended)}.{Effect(amended.Replayed)}",
        LimitAmended amended => $"Set {NewLimit(amended)}",
        SitesLeftOut { From: var from } leftOut =>
            $"Left out {Quoted(leftOut.Sites)}{(from is null ? "" : $" from period {from}")}.{Effect(leftOut.Replayed)}",
        SitesAmended(var added, var dropped, _, var from) => (added, dropped) switch
        {
            (_, []) => $"Added {Quoted(added)}",
            ([], _) => $"Stopped waiting for {Quoted(dropped)}",
            _ => $"Added {Quoted(added)}, and stopped waiting for {Quoted(dropped)}",
        } + (from is null ? "." : $" from period {from}."),
        _ => throw new ArgumentException("This event is no correction.", nameof(fact)),
    };

    /// <summary>
    /// Reads <c>young=0.0001</c>, or a rate alone. The last equals sign counts, as a stratum may be named >=65.
    /// </summary>
    public static Outcome<BaselineRate> ParseRate(string text)
    {
        var sign = text.LastIndexOf('=');
        return decimal.TryParse(text.AsSpan(sign + 1), NumberStyles.Float, CultureInfo.InvariantCulture, out var rate)
            ? new BaselineRate { Stratum = sign > 0 ? text[..sign].Trim() : null, Rate = rate }
            : Refusal.Invalid("baselineRates", $"{Text.Quote(text)} is not a rate such as 0.0001 or young=0.0001.");
    }

    internal static Correction Of(StudyEvent fact, long version) => new(
        fact is ReportsWithdrawn ? CorrectionKind.Withdrawal : CorrectionKind.Amendment,
        version,
        Summary(fact),
        (fact as HistoryCorrected)?.Reason ?? (fact as LimitAmended)?.Reason ?? ((SitesAmended)fact).Reason);

    private static string NewRates(RatesAmended amended)
    {
        var rates = $"the baseline rate {List(amended.BaselineRates.Select(Rate))}";
        if (amended.Rescaled is not { Limit: var limit })
        {
            return rates;
        }

        var rescaled = FormattableString.Invariant($"the limit to {limit:G7} from the start");
        return amended.BaselineRates is [] ? $"{rescaled}, since the rates behind it were corrected" : $"{rates}, and {rescaled}";
    }

    private static string NewLimit(LimitAmended amended) => FormattableString.Invariant(
        $"the limit to {amended.Limit:G7}, where it began as {amended.Planned:G7}. Alpha holds only if no result prompted this.");

    private static string Selection(ReportsWithdrawn withdrawal) => string.Join(", ", new[]
    {
        withdrawal.Version is { } version ? $"the submission of version {version}" : null,
        withdrawal.AlsoVersions is { } others ? $"with those of version {List(others.Select(other => $"{other}"))}" : null,
        withdrawal.Period is { } period ? $"period {period}" : null,
        withdrawal.Site is { } site ? $"site {Text.Quote(site)}" : null,
        withdrawal.Stratum is { } stratum ? $"stratum {Text.Quote(stratum)}" : null,
    }.OfType<string>());

    private static string Effect(Replayed replayed) => (replayed.Retracts, replayed.Raises) switch
    {
        (true, true) => " The signal was retracted, and another raised.",
        (true, false) => " The signal was retracted.",
        (false, true) => " The study then signalled.",
        _ => "",
    };

    private static string ProposedEffect(Replayed replayed) => (replayed.Retracts, replayed.Raises) switch
    {
        (true, true) => " The signal would be retracted, and another raised.",
        (true, false) => " The signal would be retracted.",
        (false, true) => " The study would then signal.",
        _ => "",
    };

    private static string Rate(BaselineRate rate) =>
        string.Create(
            CultureInfo.InvariantCulture, $"{(rate.Stratum is { } stratum ? $"of {Text.Quote(stratum)} " : "")}to {rate.Rate}");

    private static string Quoted(IEnumerable<string> names) => List(names.Select(Text.Quote));

    private static string List(IEnumerable<string> items) =>
        string.Join(", ", items.Take(NamesShown + 1).Select((item, index) => index < NamesShown ? item : "…"));
}
