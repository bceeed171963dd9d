namespace Sequential.Reads;

/// <summary>
/// Adds to a signal's explanation what other studies say: its family's list, and its other doses and comparators.
/// </summary>
public sealed class SignalContext(StudyLists lists, Discoveries discoveries)
{
    /// <summary>
    /// A family that takes longer is left out, and the explanation says so. Its work goes on for the next reader.
    /// </summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <param name="explanation">Of the study as it is now. Other studies' present would not belong with its past.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public async Task<Explanation> AddAsync(Explanation explanation, CancellationToken cancellation)
    {
        var study = explanation.Study;
        var candidates = RelatedStudies.KeyPrefixOf(study.Name) is { } prefix ? await lists.UnderAsync(prefix, cancellation) : [];
        return explanation.Beside(candidates, await FamilyOfAsync(study, cancellation));
    }

    private async Task<Assessment?> FamilyOfAsync(Study study, CancellationToken cancellation)
    {
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        waiting.CancelAfter(Patience);
        try
        {
            return (await discoveries.AssessAsync(study.Family ?? "", asOf: null, waiting.Token)).Value;
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return null;
        }
    }
}
