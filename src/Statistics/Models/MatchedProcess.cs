namespace Sequential.Statistics.Models;

/// <summary>Binomial events whose ratios vary, so that time can pass only from one look to the next.</summary>
/// <param name="added">The events that each look added, by its size.</param>
/// <param name="rr">The relative risk.</param>
internal sealed class MatchedProcess(Dictionary<double, MatchedEvents> added, double rr) : Process
{
    public override void Advance(Band counts, double from, double to, Band result, Band scratch) =>
        Convolution.Convolve(counts, added[to].Cases(rr), result);
}
