namespace Sequential.Files;

/// <summary>The data-quality flags of an import, which are found across all the studies that it reaches.</summary>
internal static class QualityWarnings
{
    public static IEnumerable<Warning> All(List<StudyReceipt> receipts, ImportOptions options) =>
        Flags(ChangesOf(receipts), options).Select(ToWarning);

    /// <summary>Those that stop a strict import. It may store a flagged extraction, but nothing that has one tested.</summary>
    public static IEnumerable<Warning> ThatHoldBack(List<StudyReceipt> receipts, ImportOptions options) =>
        FlagsThatHoldBack(receipts, options).Select(ToWarning);

    public static List<QualityFlag> FlagsThatHoldBack(List<StudyReceipt> receipts, ImportOptions options)
    {
        var changes = ChangesOf(receipts);
        return [.. Flags(changes, options).Where(DataQuality.HoldsBack(changes))];
    }

    private static List<StudyChanges> ChangesOf(List<StudyReceipt> receipts) =>
        [.. receipts.Select(receipt => receipt.Changes).OfType<StudyChanges>()];

    private static List<QualityFlag> Flags(List<StudyChanges> changes, ImportOptions options) =>
        options.Read.Allow.Contains(DataCheck.DataQuality) ? [] : DataQuality.Flags(changes);

    private static Warning ToWarning(QualityFlag flag) => new(DataCheck.DataQuality.Word(), flag.InWords() + Advice(flag));

    private static string Advice(QualityFlag flag) => flag switch
    {
        { AcceptedBecause: not null } => "",
        { Site: null } => " Send a corrected extraction under the same date. If it is right, give --allow data-quality.",
        _ => " Have the site send a corrected one under the same date. "
            + "If it is right, give --accept with the site, and --reason.",
    };
}
