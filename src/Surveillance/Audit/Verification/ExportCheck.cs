using System.Text.Json;
using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>Verifies an export in one pass, a study at a time. A fault ends that study's check and no other's.</summary>
public sealed class ExportCheck(Anchors anchors, SolveOptions options) : IDisposable
{
    public static readonly Refusal NoExport =
        Refusal.Invalid("", "This is not a Sequential export. 'sequential export' makes one.");

    private readonly Solutions _solutions = new(options);
    private readonly ExportWriter _tally = new();
    private readonly ProtocolCheck _protocols = new();
    private readonly HashSet<Name> _seen = [];
    private readonly List<Finding> _problems = [];
    private Verification _result = new() { Ok = false, Problems = [] };
    private long _line;
    private bool _ended;

    // The study being read, and then the one whose rows of the read model come next.
    private Reading? _open;
    private Reading? _closed;

    /// <summary>The heads of the studies that had no fault.</summary>
    public List<StudyHead> Heads { get; } = [];

    /// <summary>The same of its protocols.</summary>
    public IEnumerable<ProtocolHead> ProtocolHeads => _protocols.Heads;

    /// <returns>A refusal only for what is no export at all, or one of a newer format.</returns>
    public async Task<Outcome<Verification>> RunAsync(IAsyncEnumerable<Line> lines)
    {
        await foreach (var line in lines)
        {
            var first = _line == 0;
            _line = line.Number;
            if (_ended)
            {
                Add(new(null, null, _line, "The export goes on after its trailer."));
                break;
            }

            if (!first)
            {
                Read(line);
            }
            else if (ReadFirst(line) is { } refusal)
            {
                return refusal;
            }
        }

        return _line == 0 ? NoExport : Finish();
    }

    public void Dispose() => _tally.Dispose();

    // Whatever a file makes the parser or the rules throw is a fault of that file, and must not end the verification.
    private static bool IsOfTheFile(Exception fault) => fault is not OperationCanceledException;

    private static string Explain(Exception fault) => fault is UnreadableEventException
        ? Text.Printable(fault.Message[..Math.Min(fault.Message.Length, 700)])
        : $"The line cannot be read: {Text.Printable(fault.Message[..Math.Min(fault.Message.Length, 300)])}";

    private Refusal? ReadFirst(Line line)
    {
        try
        {
            var parsed = new ParsedLine(line);
            if (parsed.Json.TryGetProperty("hash", out _) && parsed.Json.TryGetProperty("data", out _))
            {
                Add(new(null, null, _line, "The export's header is missing."));
                Read(line);
                return null;
            }

            if (!parsed.Json.GetProperty("format").ValueEquals(ExportHeader.FormatName))
            {
                return NoExport;
            }

            if (parsed.Json.GetProperty("formatVersion").GetInt32() is (< 1 or > ExportHeader.CurrentVersion) and var version)
            {
                return Refusal.Invalid("", $"This export has format version {version}, and this Sequential reads up to "
                    + $"{ExportHeader.CurrentVersion}. Use a newer one.");
            }

            var header = parsed.As<ExportHeader>();
            _tally.Header(header);
            _result = _result with
            {
                Study = header.Study is null ? null : Name.Parse(header.Study).Spelling,
                Protocol = header.Protocol is null ? null : Name.Parse(header.Protocol).Spelling,
                ExportedAt = header.ExportedAt,
                ReadModel = header.ReadModel ?? false,
            };
            return null;
        }
        catch (Exception fault) when (IsOfTheFile(fault))
        {
            return NoExport;
        }
    }

    private void Read(Line line)
    {
        try
        {
            var parsed = new ParsedLine(line);
            switch (ExportMark.Is(parsed.Json) ? parsed.As<ExportMark>() : null)
            {
                case { Protocol: { } recorded }:
                    ReadProtocol(recorded);
                    break;
                case { Head: { } head }:
                    ReadHead(head);
                    break;
                case { ReadModel: { } rows }:
                    ReadRows(rows);
                    break;
                case { End: { } trailer }:
                    ReadTrailer(trailer);
                    break;
                default:
                    ReadEvent(parsed);
                    break;
            }
        }
        catch (Exception fault) when (IsOfTheFile(fault))
        {
            Fail(Explain(fault));
        }
    }

    private void ReadProtocol(JsonElement recorded)
    {
        _tally.Protocol(recorded);
        if (_seen.Count > 0 || _result.Study is not null)
        {
            Fail("A protocol's event does not belong here.");
        }
        else if (_protocols.Check(recorded) is { } fault)
        {
            Fail(fault);
        }
    }

    private void ReadEvent(ParsedLine line)
    {
        _tally.CountEvent();
        var recorded = line.As<RecordedEvent>();
        if (_open is not null && recorded is { Version: 1, Study: var next } && next != _open.Check.Study)
        {
            Abandon("Another study begins before this one's head.");
        }

        var study = _open ?? Open(recorded.Study);
        if (study.Failed)
        {
            return;
        }

        var version = study.Check.NextVersion;
        var kept = study.Anchors.Where(anchor => anchor.Version == version).ToList();
        if (study.Check.Check(recorded, line) is { } fault)
        {
            Fail(fault, version);
        }
        else if (kept.Exists(anchor => anchor.Hash != recorded.Hash))
        {
            Fail("History was rewritten: at this event or before it, it differs from what was kept.", version);
        }
        else if (kept.Count > 0)
        {
            _result = _result with { Anchors = _result.Anchors + 1 };
        }
    }

    private Reading Open(string study)
    {
        MissRows();
        var name = Name.TryParse(study, out var parsed, out _) ? parsed : null;
        _open = new(new(study, _solutions), name is null ? [] : anchors.Of(name));
        if (name is not null && !_seen.Add(name))
        {
            Fail("The study appears a second time.");
        }
        else if (_result.Study is { } only && !Name.Parse(only).Equals(name))
        {
            Fail($"The export's header says that it holds only study {Text.Quote(only)}.");
        }
        else if (_result.Protocol is { } protocol && name is not null && !_protocols.Names(name))
        {
            Fail($"The export's header says that it holds only the studies of protocol {Text.Quote(protocol)}.");
        }

        return _open;
    }

    private void ReadHead(StudyHead head)
    {
        _tally.Head(head);
        var study = _open ?? Open(head.Study);
        var check = study.Check;
        if (!study.Failed && check.End(head) is { } fault)
        {
            Fail(fault);
        }
        else if (study.Anchors.Select(anchor => anchor.Version).DefaultIfEmpty().Max() is var kept && kept > head.Version)
        {
            Fail($"History was shortened: what was kept reaches event {kept}.");
        }

        if (!study.Failed)
        {
            Heads.Add(head);
            _result = _result with
            {
                Reports = _result.Reports + check.Reports,
                Looks = _result.Looks + check.Looks,
                Signals = _result.Signals + check.Signals.Count,
            };
        }

        _open = null;
        _closed = _result.ReadModel ? study : null;
    }

    private void ReadRows(JsonElement rows)
    {
        var study = _closed;
        _closed = null;
        if (!_result.ReadModel || _open is not null)
        {
            Fail("Rows of the read model do not belong here.");
        }
        else if (study is null)
        {
            Add(new(rows.GetProperty("key").GetString(), null, _line, "The read model lists a study or signal that has no log."));
        }
        else if (!study.Failed && study.Check.Rows.Compare(rows, ofAnyRelease: true) is { } difference)
        {
            Add(new(study.Check.Study, null, _line, $"The read model is wrong: {difference}. 'sequential rebuild' mends it."));
        }
    }

    private void MissRows()
    {
        if (_closed is { Failed: false, Check.Study: var study })
        {
            Add(new(study, null, _line, "The study's rows of the read model are missing from the export."));
        }

        _closed = null;
    }

    private void ReadTrailer(ExportTrailer trailer)
    {
        Abandon("The export ends before this study's head.");
        MissRows();
        var found = _tally.Trailer;
        var explained = _problems.Count > 0;
        if (trailer.Studies > found.Studies || (trailer != found && !explained))
        {
            Add(new(null, null, _line, (trailer.Studies, trailer.Events) == (found.Studies, found.Events)
                ? "The trailer's hash does not match the header and the heads: one of them was changed, or a study was moved."
                : $"The trailer counts {trailer.InWords()}, but the export holds {found.InWords()}."));
        }

        _ended = true;
    }

    private Verification Finish()
    {
        if (!_ended)
        {
            Add(new(_open?.Check.Study, _open?.Check.NextVersion, _line, "The export is cut off: it has no trailer."));
        }

        var only = _result.Study is null ? null : Name.Parse(_result.Study);
        foreach (var study in anchors.Studies.Where(study => _ended && !_seen.Contains(study) && IsInScope(study)))
        {
            Add(new(study.Spelling, null, null, "The study is in what was kept, but not in this history."));
        }

        if (only is not null && !anchors.IsEmpty && anchors.Of(only).Count == 0)
        {
            Add(new(only.Spelling, null, null, "What was kept says nothing of this study, so it proves nothing."));
        }

        if (_ended && only is null)
        {
            FinishProtocols();
        }

        anchors.Faults.ForEach(Add);
        return _result with
        {
            Ok = _problems.Count == 0,
            Problems = _problems,
            Protocols = _protocols.Count,
            Studies = _tally.Trailer.Studies,
            Events = _tally.Trailer.Events,
        };
    }

    private bool IsInScope(Name study) => _result switch
    {
        { Study: { } only } => Name.Parse(only).Equals(study),
        { Protocol: not null } => _protocols.Names(study),
        _ => true,
    };

    private void FinishProtocols()
    {
        var only = _result.Protocol is null ? null : Name.Parse(_result.Protocol);
        if (only is not null && (_protocols.Count != 1 || !_protocols.Has(only)))
        {
            Add(new(null, null, null, $"The export's header says that it holds just the protocol {Text.Quote(only.Spelling)}."));
        }

        var kept = anchors.Protocols.Where(head => only?.Equals(Name.Parse(head.Protocol)) ?? true);
        foreach (var fault in _protocols.FinalFaults(_seen, kept))
        {
            Add(new(null, null, null, fault));
        }
    }

    private void Abandon(string message)
    {
        if (_open is not null)
        {
            Fail(message);
            _open = null;
        }
    }

    /// <summary>Records a fault of this line. Only a study's first counts: all that follows may be its consequence.</summary>
    private void Fail(string message, long? version = null)
    {
        if (_open is not { Failed: true })
        {
            Add(new(_open?.Check.Study, version ?? _open?.Check.NextVersion, _line, message));
            _open?.Failed = true;
        }
    }

    private void Add(Finding problem)
    {
        _result = _result with { ProblemCount = _result.ProblemCount + 1 };
        if (_problems.Count < Verification.ProblemsListed)
        {
            // The name is whatever the file says, and so of any length.
            _problems.Add(problem.Study?.Length > 4 * Name.MaxLength ? problem with { Study = null } : problem);
        }
    }

    private sealed record Reading(StudyCheck Check, IReadOnlyCollection<StudyHead> Anchors)
    {
        public bool Failed { get; set; }
    }
}
