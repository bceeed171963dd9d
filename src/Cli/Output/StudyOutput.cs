namespace Sequential.Cli;

/// <summary>Prints studies and looks, the same for an offline analysis and for a server.</summary>
internal static class StudyOutput
{
    private const int HeldShown = 10, LooksShown = 20, PartsShown = 30;

    public static void PrintList(IReadOnlyList<Study> studies, Format format)
    {
        StudyColumns.Studies.Print(studies, format);
        if (format == Format.Text)
        {
            var statuses = studies.CountBy(study => study.Status).OrderBy(status => status.Key)
                .Select(status => $"{status.Value} {status.Key.Word()}");
            Console.WriteLine($"\n{Wording.Count(studies.Count, "study", "studies")}: {string.Join(", ", statuses)}.");
            PrintCaveats(studies.Select(study => study.Signal?.Direction));
            CycleOutput.PrintForNetwork(studies);
            if (studies.Where(study => study.NeedsAttention is not null).ToList() is [_, ..] contradicted)
            {
                Console.WriteLine("\nNeeds attention:");
                contradicted.ForEach(study => Console.WriteLine(Text.Printable($"  {study.Name}: {Attention(study)}")));
            }
        }
    }

    /// <summary>Each study in full, or else the one table that is asked for. Warnings come last, on standard error.</summary>
    public static void Print(IReadOnlyList<Study> studies, View view)
    {
        switch (view)
        {
            case { Format: Format.Json }:
                break;
            case { By: Rows.Study }:
                PrintList(studies, view.Format);
                break;
            case { By: (Rows.Stratum or Rows.Site) and var by }:
                StudyColumns.Parts(by.Word(), named: true)
                    .Print([.. studies.SelectMany(study => PartsOf(study, by))], view.Format);
                break;
            case { By: Rows.Subgroup, Part: { } part }:
                SubgroupOutput.Print(studies, part, view.Format);
                break;
            case { By: Rows.Look } or { Format: Format.Csv }:
                StudyColumns.Looks(named: true).Print([.. studies.SelectMany(study => RowsOf(study, study.Looks))], view.Format);
                break;
            default:
                foreach (var (index, study) in studies.Index())
                {
                    Console.Write(index > 0 ? "\n\n" : "");
                    PrintInFull(study, view.AllLooks);
                }

                PrintCaveats(studies.Select(study => study.Signal?.Direction));
                break;
        }

        PrintWarnings(studies);
    }

    public static void PrintLookRows(Study study, IReadOnlyList<Look>? looks = null)
    {
        if (study.Looks is [_, ..])
        {
            Console.WriteLine();
            StudyColumns.Looks(named: false).Print([.. RowsOf(study, looks ?? study.Looks)], Format.Text);
        }
    }

    /// <summary>The table by stratum or by site, unless it has one row or too many.</summary>
    public static void PrintParts(Study study, Rows by)
    {
        if (PartsOf(study, by).ToList() is { Count: > 1 and <= PartsShown } parts)
        {
            Console.WriteLine();
            StudyColumns.Parts(by.Word(), named: false).Print(parts, Format.Text);
        }
    }

    /// <summary>What each kind of signal among these does and does not mean.</summary>
    public static void PrintCaveats(IEnumerable<Direction?> signals, string before = "")
    {
        foreach (var direction in signals.OfType<Direction>().Distinct().Order())
        {
            Console.WriteLine(before + direction.Caveat());
        }
    }

    public static void Say(IEnumerable<string?> lines) =>
        Console.WriteLine(string.Join('\n', lines.OfType<string>().Select(Text.Printable)));

    private static void PrintInFull(Study study, bool allLooks)
    {
        Say(Heading(study));
        var all = study.Looks ?? [];
        var shown = allLooks ? all : ThatMatter(all);
        PrintLookRows(study, shown);
        if (shown.Count < all.Count)
        {
            Console.WriteLine($"These are {shown.Count} of its {all.Count:N0} looks. --looks shows them all.");
        }

        PrintParts(study, Rows.Stratum);
        SubgroupOutput.PrintEach(study);
        PrintParts(study, Rows.Site);
        Say(["", .. Findings(study), "", study.Standing(), .. Notices(study)]);
    }

    /// <summary>The first, a few along the way, those that led to the end of the test, and the latest.</summary>
    private static IReadOnlyList<Look> ThatMatter(IReadOnlyList<Look> looks)
    {
        if (looks.Count <= LooksShown)
        {
            return looks;
        }

        var end = looks.FirstOrDefault(look => look.Decision is Decision.Signal or Decision.LimitReached)?.Number ?? looks.Count;
        var stride = Math.Max(1, end / 5);
        return [.. looks.Where(look => IsOnTheWay(look) || IsAmongLastThree(look, end) || IsAmongLastThree(look, looks.Count))];

        bool IsOnTheWay(Look look) => look.Number < end && (look.Number - 1) % stride == 0;

        static bool IsAmongLastThree(Look look, int through) => through - look.Number is >= 0 and < 3;
    }

    private static void PrintWarnings(IReadOnlyList<Study> studies)
    {
        var warnings = studies.SelectMany(study => study.Warnings ?? [], (study, warning) => (study.Name, warning.Message))
            .GroupBy(one => one.Message, one => one.Name).ToList();
        foreach (var same in warnings.Take(HeldShown))
        {
            var others = same.Count() > 1 ? $" and {same.Count() - 1:N0} more" : "";
            Console.Error.WriteLine(Text.Printable($"warning: Study {Text.Quote(same.First())}{others}: {same.Key}"));
        }

        if (warnings.Count > HeldShown)
        {
            Console.Error.WriteLine($"warning: ... and {warnings.Count - HeldShown:N0} more.");
        }
    }

    private static IEnumerable<(Study, Look)> RowsOf(Study study, IReadOnlyList<Look>? looks) =>
        (looks ?? []).Select(look => (study, look));

    private static IEnumerable<(Study, PartFigures)> PartsOf(Study study, Rows by) =>
        ((by == Rows.Site ? study.BySite : study.ByStratum) ?? []).Select(part => (study, part));

    private static IEnumerable<string?> Heading(Study study) =>
    [
        study.Title is null ? study.Name : $"{study.Name}: {study.Title}",
        $"{study.Design.InWords()}.",
        study.BasisInWords(),
        Thresholds(study),
        study.Labels(),
    ];

    private static string? Thresholds(Study study)
    {
        if (study.CriticalValue is not { } value)
        {
            return study.Design.Boundary is null ? $"These thresholds have an alpha of {study.AttainedAlpha:G6}." : null;
        }

        var lowerTail = study.LowerCriticalValue is { } lower ? $" (lower tail {Wording.CriticalValue(lower)})" : "";
        return $"Critical value {Wording.CriticalValue(value)}{lowerTail}, attained alpha {study.AttainedAlpha:G6}.";
    }

    private static IEnumerable<string?> Findings(Study study) =>
    [
        study.AnytimeInWords(),
        study.ExcludedInWords(),
        study is { PValue: not null, LastLook: not null } ? Evidence(study) : null,
        study.ExcessInWords(),
        study.AdjustedInWords(),
        study.NominalInWords(),
        study.ProspectsInWords(),
        study.OnsetsInWords(),
        study.ChartReviewInWords(),
        study.DispersionCheck is { Warning: false } ? study.Dispersion() : null,
    ];

    private static IEnumerable<string?> Notices(Study study) =>
    [
        study.DispersionCheck is { Warning: true } ? study.Dispersion() : null,
        study.NeedsAttention is null ? null : $"Needs attention: {Attention(study)}",
        .. study.Corrections.Select(correction => correction.InWords(study)),
        study.Revised ? "Counts changed after a look had used them, so the alpha spent is no longer exact." : null,
        study.Review is { } review ? $"Review: {review.Status.Word()}. {review.Note?.ReplaceLineEndings(" ")}" : null,
        study.ClosedReason is { } reason ? $"Reason for closing: {reason.ReplaceLineEndings(" ")}" : null,
        .. CycleOutput.Notices(study),
        .. study.WaitingFor.Take(HeldShown)
            .Select(held => $"Period {held.Period} is waiting for {string.Join(", ", held.Sites)}."),
        study.WaitingFor.Count > HeldShown ? $"{study.WaitingFor.Count - HeldShown} later periods are waiting too." : null,
    ];

    private static string Evidence(Study study) => $"Sequential p-value {NetworkWording.Chance(study.PValue)}"
        + (study.CalibratedPValue is { } calibrated ? $", calibrated {NetworkWording.Chance(calibrated)}" : "")
        + (study.NotCalibrated is { } reason ? $", not calibrated since {reason}" : "")
        + (study.QValue is { } q ? $"; q-value {NetworkWording.Chance(q)}." : ".")
        + (NetworkWording.Sites(study.FlaggedSites) is { } sites ? $" {sites}" : "");

    private static string Attention(Study study) => string.Join(
        ' ', study.NeedsAttention?.Select(need => need.Message)
            .Concat(study.NeedsAttention.Select(need => need.Remedy).Distinct()) ?? []);
}
