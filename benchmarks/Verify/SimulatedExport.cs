using System.Globalization;
using System.Text.Json;
using Sequential.Contracts;
using Sequential.Surveillance;

namespace Sequential.Benchmarks.Verify;

/// <summary>The export of a simulated network, made by the rules and the chain that a server uses.</summary>
internal sealed record SimulatedExport(int Studies, int Periods, int Sites, int PeriodsPerSubmission)
{
    public long Reports => (long)Studies * Periods * Sites;

    public void Write(string path)
    {
        using var file = File.Create(path);
        using var writer = new ExportWriter();
        var (random, solutions, at) = (new Random(1), new Solutions(new()), DateTimeOffset.UnixEpoch.AddYears(55));
        WriteLine(writer.Header(ExportHeader.Of(at)));
        for (var number = 0; number < Studies; number++)
        {
            // Twenty designs, whose limits lie past the data so that a study is tested at every look.
            var (name, design) = ($"study-{number:D5}", new StudyDesign { Limit = (Periods * Sites / 10) + (number % 20) + 1 });
            StudyLog? log = null;
            Commit(new RegisterStudy(name, new() { Design = design }, solutions.Of(design.ToDesign()).Value!), "new");
            foreach (var periods in Enumerable.Range(1, Periods).Chunk(PeriodsPerSubmission))
            {
                var submission = new Submission { Id = $"from-{periods[0]}", Reports = [.. periods.SelectMany(ReportsOf)] };
                Commit(new SubmitReports(submission), submission.Id);
            }

            WriteLine(writer.Head(new(name, log!.Head.Version, log.Head.Hash)));

            void Commit(StudyCommand command, string id)
            {
                var decided = Decider.Decide(log?.State, command);
                var change = decided.Value?.Change ?? throw new InvalidOperationException(decided.Refusal?.ToString());
                var events = Chain.Append(log?.Head, name, change.Events, new("benchmark", at = at.AddSeconds(1), id));
                events.ForEach(recorded =>
                    WriteLine(writer.Event(JsonSerializer.SerializeToElement(recorded, StrictJson.Stored))));
                log = new(change.State, Head.Of(events[^1]));
            }
        }

        WriteLine(writer.End());

        IEnumerable<Report> ReportsOf(int period) => Enumerable.Range(1, Sites).Select(site => new Report
        {
            Period = period.ToString(CultureInfo.InvariantCulture),
            Site = $"site-{site}",
            Observed = random.NextDouble() < 0.09 ? 1 : 0,
            Expected = random.Next(800, 1_100) / 10_000m,
        });

        void WriteLine(ReadOnlyMemory<byte> line)
        {
            file.Write(line.Span);
            file.WriteByte((byte)'\n');
        }
    }
}
