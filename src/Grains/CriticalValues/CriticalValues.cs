using System.Security.Cryptography;
using System.Text;
using Sequential.Statistics;

namespace Sequential.Grains;

/// <summary>Gets a design's critical value from the grain that the whole cluster shares for it.</summary>
public sealed class CriticalValues(IGrainFactory grains, ReleaseLevel level)
{
    public async Task<Outcome<Solution>> SolveAsync(Design design, CancellationToken cancellation)
    {
        var written = StudyDesign.From(design);
        var grain = grains.GetGrain<ICriticalValueGrain>(Key(written));
        try
        {
            // A node of an earlier release would pass over these options, and store a wrong value under their key.
            var needed = design.AllowShortLimit ? Release.Third : Release.Second;
            if (written.HasLaterOptions() && await level.AwaitsUpgradeAsync(needed) is { } upgrading)
            {
                return upgrading;
            }

            // Bounded by the caller, and by the solver's limit on the size of a design.
            while (true)
            {
                cancellation.ThrowIfCancellationRequested();
                if (await grain.Poll(written) is { } outcome)
                {
                    return outcome;
                }
            }
        }
        catch (Exception fault) when (Unavailable.For(fault) is { } refusal)
        {
            return refusal;
        }
    }

    // Hashed, because a list of planned looks can be too long for an index.
    private static string Key(StudyDesign design)
    {
        var canonical = string.Join(
            ';', design.Fields().Where(field => field.Value is not null).Select(field => $"{field.Name}={field.Value}"));
        return $"{MaxSprt.SolverVersion}-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(canonical)))}";
    }
}
