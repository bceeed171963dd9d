namespace Sequential.Dashboard;

/// <summary>The weekly reports of a server's own studies.</summary>
internal sealed class ServerReports(
    NetworkQueries network, StudyDetailReader details, Discoveries discoveries, OverviewReader overviews,
    StudyReader reader, StudyAudit audit, TimeProvider clock)
{
    public async Task<Outcome<ReportContent>> OfStudyAsync(string study, AsOf asOf, string source, CancellationToken cancellation)
    {
        var read = await details.ReadAsync(study, asOf, verify: true, [], cancellation);
        if (read.IsRefused)
        {
            return read.Refusal;
        }

        var detail = read.Value;
        var isPast = asOf != default;
        var assessed = detail.Study.Signal is null
            ? null
            : await discoveries.AssessAsync(isPast ? detail.Events[^1].At : null, cancellation);
        var shown = assessed?.Value?.WithFamilyFigures(detail.Study) ?? detail.Study;
        return ReportView.OfStudy(shown, detail, source, clock.GetUtcNow(), isPast);
    }

    /// <summary>Every count comes from one query, and each chart ends at the version that the query saw.</summary>
    public async Task<Outcome<ReportContent>> OfNetworkAsync(string source, CancellationToken cancellation)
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

        var studies = listed.ConvertAll(each => each.Study);
        return ReportView.OfNetwork(overview, studies, charted, await ReviewsAsync(studies, cancellation), source);
    }

    private async Task<List<StudyReview>> ReviewsAsync(List<Study> studies, CancellationToken cancellation)
    {
        List<StudyReview> reviews = [];
        foreach (var study in studies.Where(study => study.Review is not null))
        {
            var explained = await audit.ExplainAsync(study.Name, new(study.Version), cancellation);
            reviews.AddRange((explained.Value?.Reviews ?? []).Reverse().Select(review => new StudyReview(study, review)));
        }

        return reviews;
    }
}
