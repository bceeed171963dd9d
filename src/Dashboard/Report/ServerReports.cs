namespace Sequential.Dashboard;

/// <summary>The weekly reports of a server's own studies.</summary>
internal sealed class ServerReports(
    NetworkQueries network, StudyQueries queries, StudyDetailReader details, Discoveries discoveries, OverviewReader overviews,
    StudyReadings readings, TimeProvider clock)
{
    public async Task<Outcome<string>> OfStudyAsync(string study, AsOf asOf, string source, CancellationToken cancellation)
    {
        var read = await details.ReadAsync(study, asOf, verify: true, [], cancellation);
        return read.IsRefused
            ? read.Refusal
            : await Html.RenderAsync(
                ReportView.OfStudy(read.Value.Study, read.Value, source, clock.GetUtcNow(), asOf != default));
    }

    /// <summary>Every count comes from one query, and each chart ends at the version that the query saw.</summary>
    public async Task<Outcome<string>> OfNetworkAsync(string source, CancellationToken cancellation)
    {
        var assessed = await discoveries.AssessAsync(null, cancellation);
        if (assessed.IsRefused)
        {
            return assessed.Refusal;
        }

        var listed = await network.ListAsync(new(), StudyOrder.Status, reverse: false, slice: null, cancellation);
        var overview = await overviews.JudgeAsync(
            NetworkOverview.Of(listed, clock.GetUtcNow(), assessed.Value.Signals), assessed.Value, cancellation);
        List<Study> charted = [];
        foreach (var study in WeeklyReport.Charted(overview))
        {
            var whole = (await readings.FiguresAsync(study.Name, new(study.Version), [], cancellation)).Value ?? study;
            charted.Add(assessed.Value.Annotate(whole) with
            {
                Looks = (await queries.LooksAsync(study.Name, new(study.Version), cancellation)).Value,
            });
        }

        return await Html.RenderAsync(ReportView.OfNetwork(overview, listed.ConvertAll(each => each.Study), charted, source));
    }
}
