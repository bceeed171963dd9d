using System.Text.RegularExpressions;

namespace Sequential.Silo;

/// <summary>Asks for a new API key.</summary>
/// <param name="Name">Up to 64 ASCII letters, digits and <c>._@-</c>. It can never be used again.</param>
/// <param name="Roles">At least one.</param>
/// <param name="Sites">Limits a submitter to these sites.</param>
/// <param name="ExpiresAt">By default, never.</param>
public sealed partial record KeyRequest(
    string? Name, IReadOnlyList<Role>? Roles, IReadOnlyList<string?>? Sites = null, DateTimeOffset? ExpiresAt = null)
{
    /// <summary>ASCII only, so that no name in the log can look like another; and a key pasted by mistake is no name.</summary>
    [GeneratedRegex($@"^(?!{KeySecret.Prefix})[A-Za-z0-9][A-Za-z0-9._@-]{{0,63}}\z")]
    public static partial Regex NameForm { get; }

    internal IEnumerable<Problem> Problems(DateTimeOffset now)
    {
        if (!NameForm.IsMatch(Name ?? ""))
        {
            yield return new(
                "name",
                $"Must be 1 to 64 ASCII letters, digits and ._@-, starting with a letter or digit, not {KeySecret.Prefix}.");
        }

        if (Roles is not [_, ..])
        {
            yield return new("roles", $"A role is required: {string.Join(", ", Words.All<Role>())}.");
        }
        else if (Sites is [_, ..] && (!Roles.Contains(Role.Submitter) || Roles.Any(role => role >= Role.Analyst)))
        {
            yield return new("sites", "Only a submitter can be limited to sites, and not one that is also analyst or admin.");
        }

        foreach (var problem in SiteLimit.Problems(Sites, "A key"))
        {
            yield return problem;
        }

        if (ExpiresAt <= now)
        {
            yield return new("expiresAt", "Must be in the future.");
        }
    }
}
