using Npgsql;

namespace Sequential.Silo;

/// <summary>
/// Reads <c>--postgres</c>, and explains PostgreSQL's refusals. The setting holds a password, so no message repeats it.
/// </summary>
public static class PostgresSetting
{
    private static readonly Dictionary<string, string> UriParameters = new()
    {
        ["application_name"] = "Application Name",
        ["channel_binding"] = "Channel Binding",
        ["connect_timeout"] = "Timeout",
        ["options"] = "Options",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslmode"] = "SSL Mode",
        ["sslrootcert"] = "Root Certificate",
    };

    /// <summary>Gives an Npgsql connection string, from one or from a <c>postgres://</c> URI.</summary>
    /// <exception cref="StartupException">It is neither.</exception>
    public static string Parse(string? setting)
    {
        try
        {
            setting = setting?.Trim();
            var parsed = setting?.Split("://") is ["postgres" or "postgresql", _, ..] ? FromUri(new(setting)) : new(setting);
            if (!string.IsNullOrEmpty(parsed.Host))
            {
                return parsed.ConnectionString;
            }
        }
        catch (Exception fault) when (fault is ArgumentException or FormatException or OverflowException)
        {
            // Its message may repeat part of the password.
        }

        throw new StartupException(
            "--postgres must be a connection string such as Host=db;Database=sequential;Username=sequential;Password=... "
            + "or a URI such as postgres://sequential:...@db/sequential, with the password percent-encoded.");
    }

    /// <returns>Null if the fault is not the database's.</returns>
    public static string? Explain(Exception? fault) => fault switch
    {
        null => null,
        PostgresException { SqlState: PostgresErrorCodes.InsufficientPrivilege } refused =>
            $"PostgreSQL refused: {refused.MessageText}. Run 'sequential migrate --postgres CONNECTION --grant ROLE' "
            + "with the connection of the database's owner and the role of the nodes.",
        PostgresException refused => $"PostgreSQL refused: {refused.MessageText.TrimEnd('.')}.",
        NpgsqlException => $"PostgreSQL cannot be reached: {fault.Message}. Check --postgres.",
        _ => Explain(fault.InnerException),
    };

    private static NpgsqlConnectionStringBuilder FromUri(Uri uri)
    {
        // An unescaped '#' or '/' in a password would turn the user's name into the host.
        if (uri.Fragment.Length > 0 || (uri.UserInfo.Length == 0 && uri.AbsolutePath.Contains('@')))
        {
            throw new FormatException();
        }

        var login = uri.UserInfo.Split(':', 2);
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = uri.IdnHost,
            Port = uri.Port < 0 ? NpgsqlConnection.DefaultPort : uri.Port,
            Username = Unescape(login[0]),
            Password = Unescape(login.ElementAtOrDefault(1)),
            Database = Unescape(uri.AbsolutePath.TrimStart('/')),
        };
        foreach (var pair in uri.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            if (pair.Split('=', 2) is not [var name, var value] || !UriParameters.TryGetValue(name, out var key))
            {
                throw new StartupException(
                    $"--postgres: a URI may have only these parameters: {string.Join(", ", UriParameters.Keys)}.");
            }

            // libpq's verify-full is Npgsql's VerifyFull.
            settings[key] = Unescape(name == "sslmode" ? value.Replace("-", "", StringComparison.Ordinal) : value);
        }

        return settings;
    }

    private static string? Unescape(string? text) => string.IsNullOrEmpty(text) ? null : Uri.UnescapeDataString(text);
}
