using System.Net;

namespace Sequential.Platform.Tests;

/// <summary>The model is a list of all that was said. Each report has the last value that was said and not withdrawn.</summary>
[Collection(ApiFixture.Collection)]
public sealed class ImportModelTests(ApiFixture api)
{
    private const int Studies = 3;
    private const int Periods = 3;
    private const int Files = 4;
    private const int Steps = 30;

    private readonly List<(string? Import, Cell Cell)> _said = [];

    private LocalNode Node => (LocalNode)api.Server;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public async Task Withdrawing_an_import_leaves_what_the_others_said(int seed)
    {
        var random = new Random(seed);
        var prefix = $"model-{seed}-";
        List<string> studies = [.. Enumerable.Range(0, Studies).Select(study => prefix + study)];
        await Node.RegisterAsync(studies);
        List<List<Cell>> files = [.. Enumerable.Range(0, Files).Select(_ => CellsOf(studies, random))];
        List<string> steps = [];
        for (var step = 0; step < Steps; step++)
        {
            var file = files[random.Next(Files)];
            var part = file.FindAll(cell => cell.Study == file[step % file.Count].Study);
            steps.Add(await (random.Next(10) switch
            {
                < 4 => ImportAsync(file),
                4 => CutOffAsync(file, part),
                5 => SubmitAsync(part, id: null),
                6 => SubmitAsync(part, id: $"step-{step}"),
                _ => WithdrawAsync(file),
            }));

            var found = (await Node.StudiesAsync(prefix)).ConvertAll(study => study.Observed);
            Assert.True(studies.Select(ObservedIn).SequenceEqual(found), string.Join('\n', steps));
        }

        foreach (var study in studies)
        {
            Assert.Empty((await Node.Http.AskAsync($"studies/{study}/verification")).As<Verification>().Problems);
        }
    }

    /// <summary>With two values to a report, files often repeat each other. A total shows each period as a digit.</summary>
    private static List<Cell> CellsOf(List<string> studies, Random random) =>
    [
        .. from study in studies
           from period in Enumerable.Range(0, Periods)
           where period == 0 || random.Next(3) > 0
           select new Cell(study, period + 1, random.Next(1, 3) << (2 * period)),
    ];

    private static string TextOf(List<Cell> file) =>
        ImportedFiles.Header + string.Concat(file.Select(cell => $"{cell.Study},{cell.Period},{cell.Observed},8\n"));

    private static Submission SubmissionOf(List<Cell> cells) => new()
    {
        Study = cells[0].Study,
        Reports = [.. cells.Select(cell => new Report { Period = $"{cell.Period}", Observed = cell.Observed, Expected = 8 })],
    };

    private long ObservedIn(string study) =>
        _said.Select(one => one.Cell).Where(cell => cell.Study == study)
            .GroupBy(cell => cell.Period).Sum(same => same.Last().Observed);

    private async Task<string> ImportAsync(List<Cell> file)
    {
        var id = await Node.ImportAsync(TextOf(file));
        _said.AddRange(file.Select(cell => ((string?)id, cell)));
        return $"import {id}";
    }

    /// <summary>Leaves what a crash does: one study stored, and the others not.</summary>
    private async Task<string> CutOffAsync(List<Cell> file, List<Cell> part)
    {
        var id = await Node.ImportAsync(TextOf(file), "?dryRun=true");
        var stored = await Node.Get<StudyCommands>()
            .SubmitAsync(SubmissionOf(part), "test", import: new(ImportId.SubmissionOf(id)));
        Assert.Null(stored.Refusal);
        _said.AddRange(part.Select(cell => ((string?)id, cell)));
        return $"import {id}, as far as {part[0].Study}";
    }

    private async Task<string> SubmitAsync(List<Cell> cells, string? id)
    {
        Assert.Null((await Node.Get<StudyCommands>().SubmitAsync(SubmissionOf(cells) with { Id = id }, "test")).Refusal);
        _said.AddRange(cells.Select(cell => ((string?)null, cell)));
        return $"submit {id} {string.Join(' ', cells)}";
    }

    private async Task<string> WithdrawAsync(List<Cell> file)
    {
        var id = await Node.ImportAsync(TextOf(file), "?dryRun=true");
        var answer = await Node.WithdrawAsync(id);
        Assert.Equal(_said.RemoveAll(one => one.Import == id) > 0, answer.Status == HttpStatusCode.OK);
        return $"withdraw {id}";
    }

    private sealed record Cell(string Study, int Period, long Observed);
}
