using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Authorization;

namespace Sequential.Web;

[JsonConverter(typeof(WordConverter<Role>))]
public enum Role
{
    /// <summary>Reads everything, and changes nothing.</summary>
    Viewer,

    /// <summary>Sends reports. It does not include viewer, so that one data partner cannot read another's counts.</summary>
    Submitter,

    /// <summary>Viewer and submitter, and also registers, reviews and closes studies.</summary>
    Analyst,

    /// <summary>Analyst, and also manages keys and the server.</summary>
    Admin,
}

/// <summary>One authorization policy for each role, under the role's own name.</summary>
public static class Roles
{
    internal static bool Includes(this Role held, Role needed) => held == needed || (held >= Role.Analyst && held > needed);

    /// <summary>For a route on which one part of a request takes a higher role than the rest.</summary>
    public static bool HasRole(this HttpContext context, Role needed) =>
        Enum.GetValues<Role>().Any(held => held.Includes(needed) && context.User.IsInRole(held.Word()));

    /// <summary>Every route needs this, itself or through its group. Where both have it, the caller needs both roles.</summary>
    public static T Requires<T>(this T route, Role role)
        where T : IEndpointConventionBuilder => route.RequireAuthorization(role.Word());

    public static IEnumerable<Role> Needed(IEnumerable<object> metadata) =>
        metadata.OfType<IAuthorizeData>().Select(policy => Words.Parse<Role>(policy.Policy)).OfType<Role>().Distinct();

    public static void AddPolicies(AuthorizationOptions options)
    {
        foreach (var needed in Enum.GetValues<Role>())
        {
            var holders = Enum.GetValues<Role>().Where(held => held.Includes(needed)).Select(held => held.Word());
            options.AddPolicy(needed.Word(), policy => policy.RequireRole(holders));
        }

        // A route that names no role is closed to everyone. What is no route at all goes on to its 404, 405 or 415.
        options.DefaultPolicy = options.FallbackPolicy = new AuthorizationPolicyBuilder()
            .RequireAuthenticatedUser()
            .RequireAssertion(asked => asked.Resource is HttpContext context && context.GetEndpoint() is not RouteEndpoint)
            .Build();
    }
}
