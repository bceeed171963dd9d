namespace Sequential.Files;

/// <summary>Finds the decisions that were made without rows which could have changed them.</summary>
internal static class SkippedRows
{
    public static void Check(List<StudyReceipt> receipts, List<LeftOutRow> leftOut, Concerns concerns)
    {
        // A row whose study is not known may be any study's.
        var byStudy = leftOut.ToLookup(row => row.Study is null ? null : Name.Fold(row.Study));
        foreach (var receipt in receipts.Where(receipt => leftOut.Count > 0 && receipt.Looks > 0))
        {
            Period? signal = receipt.Signal is { } look ? Period.Parse(look.Period) : null;
            var decision = signal is not null ? $"The signal in period {signal}" : receipt.Status switch
            {
                StudyStatus.Completed => "The end without a signal",
                StudyStatus.Monitoring => "The absence of a signal",
                _ => null,
            };
            var missing = byStudy[Name.Fold(receipt.Study)].Concat(byStudy[null])
                .Where(row => row.Period is null || !(Period.Parse(row.Period) > signal));
            if (decision is not null && missing.FirstOrDefault() is { } first)
            {
                var concern = $"{decision} rests on {(missing.Skip(1).Any() ? "rows that were" : "a row that was")} left out.";
                concerns.Warn(DataCheck.Skipped, new("", concern) { Line = first.Line }, receipt.Study);
            }
        }
    }
}
