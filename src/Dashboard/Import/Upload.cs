namespace Sequential.Dashboard;

internal enum UploadKind
{
    Reports,
    Studies,
}

/// <summary>What the import form said of a file. It is stored with the file, so a confirmation cannot change it.</summary>
internal sealed record Upload(string FileName, UploadKind Kind, ImportOptions Options)
{
    public Role Needs => Kind == UploadKind.Studies ? Role.Analyst : Role.Submitter;

    public static Outcome<Upload> Read(Visit visit, string fileName)
    {
        string[] texts = ["study", "extractedAt", "columns", "where", "sheet", "encoding"];
        foreach (var name in texts)
        {
            if (Text.Fault(visit.Typed(name) ?? "", 2_000, allowLineBreaks: true) is { } fault)
            {
                return Refusal.Invalid(name, fault);
            }
        }

        var extractedAt = UtcTime.Parse(visit.Typed("extractedAt"));
        if (extractedAt is null && visit.Typed("extractedAt") is not null)
        {
            return Refusal.Invalid("extractedAt", UtcTime.Fault);
        }

        return new Upload(Text.Printable(fileName), Words.Parse<UploadKind>(visit.Typed("kind")) ?? UploadKind.Reports, new()
        {
            SkipInvalid = visit.Typed("skipInvalid") is not null,
            Strict = visit.Typed("strict") is not null,
            Study = visit.Typed("study"),
            ExtractedAt = extractedAt,
            Read = new()
            {
                Columns = visit.Lines("columns"),
                Where = visit.Lines("where"),
                Allow = [.. Enum.GetValues<DataCheck>().Where(check => visit.Typed($"allow-{check.Word()}") is not null)],
                Cumulative = visit.Typed("cumulative") is not null,
                Weeks = Words.Parse<WeekCalendar>(visit.Typed("weeks")),
                PeriodFormat = Words.Parse<PeriodFormat>(visit.Typed("periodFormat")),
                DateOrder = Words.Parse<DateOrder>(visit.Typed("dateOrder")),
                Decimal = Words.Parse<DecimalMark>(visit.Typed("decimal")),
                Sheet = visit.Typed("sheet"),
                Encoding = visit.Typed("encoding"),
            },
        });
    }
}
