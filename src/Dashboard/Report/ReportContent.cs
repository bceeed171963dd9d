using Microsoft.AspNetCore.Components;

namespace Sequential.Dashboard;

/// <summary>A report, with where and when it was made.</summary>
internal sealed record ReportContent(string Title, string Source, DateTimeOffset At, RenderFragment Body)
{
    public Task<string> ToFileAsync() => Html.RenderAsync(ReportView.Document(this));
}

/// <summary>One review of a study's signal. There is none in an offline analysis.</summary>
internal sealed record StudyReview(Study Study, RecordedReview Review);
