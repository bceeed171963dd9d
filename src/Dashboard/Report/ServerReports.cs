namespace Sequential.Dashboard;

/// <summary>The weekly reports of a server's own studies.</summary>
internal sealed class ServerReports(
    NetworkQueries network, StudyDetailReader details, Discoveries discoveries, OverviewReader overviews,
    StudyReader reader, TimeProvider clock)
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
            var whole = await reader.WithLooksAsync(study.Name, new(study.Version), assessed.Value, cancellation);
            charted.Add(whole.Value ?? study);
        }

        return await Html.RenderAsync(ReportView.OfNetwork(overview, listed.ConvertAll(each => each.Study), charted, source));
    }
}
