namespace Sequential.Dashboard;

internal enum UploadKind
{
    Reports,
    Studies,
}

/// <summary>The import form's fields. Each also goes by the tool's flag, which is what the file reader's advice names.</summary>
internal static class ImportFields
{
    private const int LongestText = 2_000;

    public static readonly FormField File = new("file", "File", FieldKind.Files);

    public static readonly FormField Protocol = FormField.Choice("protocol", "For the season") with
    {
        Help = "Each row then finds its study, and you can choose several files.",
        OtherNames = ["--protocol"],
    };

    public static readonly FormField Folder = new("folder", "Or a folder", FieldKind.Folder)
    {
        Help = "What a site's count wrote, or a folder that holds one of those for each site.",
    };

    public static readonly FormField Accepted = new("accepted", "Sites whose extractions stand")
    {
        Help = NameList.Help,
        OtherNames = ["--accept", "sites"],
    };

    public static readonly FormField WhyAccepted =
        new("whyAccepted", "Why they are right", FieldKind.Lines) { OtherNames = ["--reason", "reason"] };

    public static readonly FormField WholeExtraction =
        Tick("wholeExtraction", "A row that a site's extraction no longer has becomes zero", "--whole-extraction");

    public static readonly FormField Kind =
        FormField.Choice<UploadKind>("kind", "It holds") with { Initial = UploadKind.Reports.Word() };

    public static readonly FormField Cumulative = Tick("cumulative", "The counts are running totals", "--cumulative");
    public static readonly FormField SkipInvalid =
        Tick("skipInvalid", "Leave out faulty rows, and import the rest", "--skip-invalid");
    public static readonly FormField Strict = Tick("strict", "Refuse the file if there is any warning", "--strict");

    public static readonly FormField Rates = new("rates", "Table of rates", FieldKind.File)
    {
        Help = "With the columns outcome, stratum, rate and rate_unit. Studies need it to take doses or person-time.",
        OtherNames = ["--baseline-rates"],
    };

    public static readonly FormField RatesColumns = new("ratesColumns", "Other headers of the rates", FieldKind.Lines)
    {
        Help = "One to a line, as in rate=incidence.",
        OtherNames = ["--rates-column"],
    };

    public static readonly FormField RatesWhere = new("ratesWhere", "Only some rates", FieldKind.Lines)
    {
        Help = "One filter to a line, as in country=Denmark.",
        OtherNames = ["--rates-where"],
    };

    public static readonly FormField RatesSheet = new("ratesSheet", "Sheet of the rates") { OtherNames = ["--rates-sheet"] };

    private static readonly FormField Study =
        new("study", "Study") { Help = "If no column names it.", OtherNames = ["--study"] };

    private static readonly FormField Period =
        new("period", "Period") { Help = "If no column gives it. For example, 2024-W07.", OtherNames = ["--period"] };

    private static readonly FormField ExtractedAt = new("extractedAt", "Extracted at (UTC)")
    {
        Help = "If no column gives it. For example, 2024-02-15 09:30.",
        OtherNames = ["--extracted-at"],
    };

    private static readonly FormField Sheet = new("sheet", "Sheet, or file in a zip") { OtherNames = ["--sheet"] };

    private static readonly FormField Encoding =
        new("encoding", "Encoding") { Help = "For example, windows-1250.", OtherNames = ["--encoding"] };

    private static readonly FormField Dates =
        FormField.Choice("dateOrder", "Date order", ("", "From the file"), ("dmy", "Day first"), ("mdy", "Month first")) with
        {
            OtherNames = ["--date-order"],
        };

    private static readonly FormField Decimals =
        FormField.Choice<DecimalMark>("decimal", "Decimal mark", "From the file") with { OtherNames = ["--decimal"] };

    private static readonly FormField Weeks =
        FormField.Choice(
            "weeks", "Weeks", ("", "ISO, from Monday"), ("mmwr", "MMWR, from Sunday")) with
        { OtherNames = ["--weeks"] };

    private static readonly FormField Periods = FormField.Choice(
        "periodFormat", "Period format", [("", "From the file"), .. Words.All<PeriodFormat>().Select(word => (word, word))]) with
    {
        OtherNames = ["--period-format"],
    };

    public static readonly FormField Columns = new("columns", "Other headers", FieldKind.Lines)
    {
        Help = "One to a line, as in observed=total_deaths or period=year+week.",
        OtherNames = ["--column"],
    };

    private static readonly FormField Where = new("where", "Only some rows", FieldKind.Lines)
    {
        Help = "One filter to a line, as in method=raw or site!=All.",
        OtherNames = ["--where"],
    };

    public static readonly FormField[] OfRates = [Rates, RatesColumns, RatesWhere, RatesSheet];

    public static readonly FormField[] OfFormats =
        [Study, Period, ExtractedAt, Sheet, Encoding, Dates, Decimals, Weeks, Periods, Columns, Where];

    public static readonly FormField[] OfChecks = [.. Enum.GetValues<DataCheck>().Select(Allow)];

    public static readonly FormField[] All =
    [
        File, Kind, Protocol, Folder, Cumulative, WholeExtraction, SkipInvalid, Strict, Accepted, WhyAccepted,
        .. OfRates, .. OfFormats, .. OfChecks,
    ];

    public static UploadKind KindOf(PageRequest request) => Words.Parse<UploadKind>(request.Typed(Kind)) ?? UploadKind.Reports;

    public static Outcome<ImportOptions> Read(PageRequest request)
    {
        foreach (var field in All)
        {
            if (Text.Fault(request.Typed(field) ?? "", LongestText, allowLineBreaks: true) is { } fault)
            {
                return Refusal.Invalid(field.Name, fault);
            }
        }

        var extractedAt = UtcTime.Parse(request.Typed(ExtractedAt));
        if (extractedAt is null && request.Typed(ExtractedAt) is not null)
        {
            return Refusal.Invalid(ExtractedAt.Name, UtcTime.Fault);
        }

        FormField[] onlyOfReports = [Protocol, Cumulative, WholeExtraction, Study, Period, ExtractedAt, Accepted];
        if (KindOf(request) != UploadKind.Reports
            && Array.Find(onlyOfReports, field => request.Typed(field) is not null) is { } misplaced)
        {
            return Refusal.Invalid(misplaced.Name, "This applies only to a file of reports.");
        }

        var accepted = NameList.Parse(request.Typed(Accepted));
        if (accepted.Length > 0 && !request.May(Role.Analyst))
        {
            return DataQuality.OnlyAnalystsAccept;
        }

        if (accepted.Length > 0 && CorrectionRules.ReasonFaults(request.Typed(WhyAccepted)).ToList() is [_, ..] faults)
        {
            return Refusal.Invalid(faults);
        }

        return new ImportOptions
        {
            SkipInvalid = request.IsTicked(SkipInvalid),
            Strict = request.IsTicked(Strict),
            Study = request.Typed(Study),
            ExtractedAt = extractedAt,
            Sites = request.Context.Sites(),
            Accepted = accepted.Length == 0 ? null : new(accepted, request.Typed(WhyAccepted) ?? ""),
            Read = new()
            {
                Columns = request.Lines(Columns),
                Where = request.Lines(Where),
                Allow = [.. Enum.GetValues<DataCheck>().Where(check => request.IsTicked(Allow(check)))],
                Cumulative = request.IsTicked(Cumulative),
                WholeExtraction = request.IsTicked(WholeExtraction),
                Period = request.Typed(Period),
                Weeks = Words.Parse<WeekCalendar>(request.Typed(Weeks)),
                PeriodFormat = Words.Parse<PeriodFormat>(request.Typed(Periods)),
                DateOrder = Words.Parse<DateOrder>(request.Typed(Dates)),
                Decimal = Words.Parse<DecimalMark>(request.Typed(Decimals)),
                Sheet = request.Typed(Sheet),
                Encoding = request.Typed(Encoding),
            },
        };
    }

    private static FormField Allow(DataCheck check) =>
        Tick($"allow-{check.Word()}", $"Allow {check.Word()}", $"--allow {check.Word()}");

    private static FormField Tick(string name, string label, string flag) =>
        new(name, label, FieldKind.Tick) { OtherNames = [flag] };
}
