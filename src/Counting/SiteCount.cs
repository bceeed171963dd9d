using DuckDB.NET.Data;
using Npgsql;

namespace Sequential.Counting;

/// <summary>
/// Counts a site's patients for a protocol. The rules are in the files under Sql/, and this runs them in order.
/// </summary>
public sealed class SiteCount
{
    private readonly CountRequest _request;
    private readonly Action<string, double> _progress;
    private readonly CancellationToken _cancellation;
    private string _step = "start";

    private SiteCount(CountRequest request, Action<string, double> progress, CancellationToken cancellation)
    {
        _request = request;
        _progress = progress;
        _cancellation = cancellation;
    }

    /// <param name="request">What to count.</param>
    /// <param name="progress">Is told each step's name as it begins, and the share of the steps that is done.</param>
    /// <param name="cancellation">Stops the count, which then leaves the folders as they were.</param>
    public static Outcome<CountResult> Run(CountRequest request, Action<string, double> progress, CancellationToken cancellation)
    {
        var count = new SiteCount(request, progress, cancellation);
        try
        {
            return count.Run();
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            throw new OperationCanceledException(cancellation);
        }
        catch (CountRefusedException refused)
        {
            return refused.Refusal;
        }
        catch (DuckDBException fault)
        {
            return EngineFaults.ToRefusal(fault, count._step);
        }
        catch (NpgsqlException fault)
        {
            return PostgresSource.ToRefusal(fault);
        }
        catch (Exception fault) when (fault.GetBaseException() is DllNotFoundException)
        {
            return Refusal.Invalid(
                "", "Counting needs DuckDB's library, which cannot be loaded. Use the tool that was built for this platform.");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return Refusal.Invalid("", $"A file cannot be read or written: {fault.Message}");
        }
    }

    private static void RefuseAny(IEnumerable<Problem> faults)
    {
        if (faults.ToList() is [_, ..] problems)
        {
            throw new CountRefusedException(Refusal.Invalid(problems));
        }
    }

    private CountResult Run()
    {
        RefuseAny(RequestChecks.Faults(_request));
        var protocol = _request.Protocol;
        var reported = ReportedPeriods.Of(protocol, _request.ExtractedAt);
        using var folder = new PrivateFolder(_request.Private);
        using var source = PatientSource.Open(_request.Data, folder.Scratch, _cancellation);
        var layout = Layout.Recognise(protocol, _request.ExtractedAt.AddDays(-protocol.Lag), source.Has);
        RefuseAny(RequestChecks.Faults(protocol, layout, reported));

        List<string> lists =
            [.. folder.EarlierLists, .. _request.Reviews is { } given ? [Path.GetFullPath(given)] : (string[])[]];
        using var workspace =
            new Workspace(folder.Scratch, layout.Tables.SelectMany(source.FilesOf).Concat(lists), _request.Memory, _cancellation);
        Prepare(workspace, layout);
        var tables = new SiteTables(layout, source, _request, workspace);
        var studies = StudiesServed(layout, tables, workspace);
        new ProtocolTables(protocol, studies, layout, workspace).Write(reported);
        workspace.Set("has_dose_column", tables.HasColumn("dose"));
        workspace.Append("warnings", RequestChecks.Warnings(protocol, reported).Select(object?[] (warning) => [warning]));
        tables.LoadReviews(_request.Reviews, folder, _cancellation);

        RunAll(Steps.Of(layout, protocol, tables, workspace));
        var explanation = _request.Explain is { } person ? Explain(workspace, person) : null;
        if (_request.Out is { } sent)
        {
            Begin("results", 0.95);
            Results.Write(workspace, _request, sent, reported.LastDay);
        }

        return new()
        {
            Layout = layout.Title,
            People = workspace.Count("people"),
            Studies = studies.Count,
            Periods = reported.Periods.Count,
            Through = reported.LastDay,
            Cases = workspace.Count("(SELECT DISTINCT person, outcome, day FROM reviewed_events)"),
            Reviewed = workspace.Count("findings") - workspace.Count("unmatched_findings"),
            Warnings = [.. workspace.Values<string>("SELECT message FROM warnings ORDER BY rowid").Distinct()],
            Explanation = explanation,
        };
    }

    private void Prepare(Workspace workspace, Layout layout)
    {
        workspace.Run("macros");
        workspace.Run("protocol");
        workspace.Run("notes");
        workspace.Set("site", Name.Parse(_request.Site).Spelling);
        workspace.Set("extracted_at", _request.ExtractedAt);
        workspace.Set("people_table", layout.Tables[0].Name);
        workspace.Set("id_column", layout.Tables[0].Columns[0].Name);
        workspace.Set("time_zone", _request.TimeZone);
        if (_request.TimeZone is { } zone && workspace.Rows("FROM pg_timezone_names() WHERE name = $1", zone).Count == 0)
        {
            throw new CountRefusedException(
                "--time-zone", $"{Text.Quote(zone)} is not a zone. Give one such as America/Chicago.");
        }
    }

    private List<ProtocolStudy> StudiesServed(Layout layout, SiteTables tables, Workspace workspace)
    {
        var protocol = _request.Protocol;
        if (!layout.IsCaseList)
        {
            return [.. protocol.Studies];
        }

        var unserved = protocol.Comparators
            .Where(
                one => one.Kind == ComparatorKind.Concurrent || (one.Kind == ComparatorKind.Historical && !tables.Has("doses")))
            .ToList();
        foreach (var comparator in unserved)
        {
            var without = comparator.Kind == ComparatorKind.Historical ? " without a table of daily doses" : "";
            workspace.Warn($"A case list gives no {comparator.Name} counts{without}, so those studies get no reports.");
        }

        if (protocol.Historical is { IsCounted: true })
        {
            workspace.Warn("A case list gives no baseline. It must come from other sites, or from published rates.");
        }

        return [.. protocol.Studies.Where(study => !unserved.Contains(study.Comparator))];
    }

    private void RunAll(List<Step> steps)
    {
        foreach (var (index, step) in steps.Index())
        {
            Begin(step.Name, 0.95 * index / steps.Count);
            step.Run();
        }
    }

    private void Begin(string step, double done)
    {
        _step = step;
        _progress(step, done);
    }

    private List<ExplanationLine> Explain(Workspace workspace, string person)
    {
        _step = "explanation";
        workspace.Set("person", person.Trim());
        if (workspace.Count("people WHERE id = getvariable('person')") == 0)
        {
            throw new CountRefusedException("--explain", "Nobody in the tables has that id. Ids are text, so 03 is not 3.");
        }

        return workspace.Rows(Workspace.Sql("explanation")).ConvertAll(row => new ExplanationLine(row[0] as string, $"{row[1]}"));
    }
}
