namespace Sequential.Silo.Embedded;

/// <summary>
/// How to run PostgreSQL on a cluster. It refuses to run as root, and another user cannot pass through a closed folder such
/// as /root. Both ways around that leave the user's folders as they are.
/// </summary>
/// <param name="Prefix">What goes before PostgreSQL's command line.</param>
/// <param name="ClusterPath">The path by which PostgreSQL reaches the cluster.</param>
/// <param name="Owner">The <c>uid:gid</c> that must own PostgreSQL's folders, or null for our own.</param>
internal sealed record PostgresAccount(IReadOnlyList<string> Prefix, string ClusterPath, string? Owner = null)
{
    /// <summary>Chooses the account, and makes it the owner of the cluster's folder, which must exist.</summary>
    public static async Task<PostgresAccount> PrepareAsync(
        PostgresBinaries binaries, string cluster, CancellationToken cancellationToken)
    {
        if (!Environment.IsPrivilegedProcess)
        {
            return new PostgresAccount([], cluster);
        }

        // In a user namespace the process is nobody and has no privileges, yet root's files are still its own.
        string[] unshare = ["unshare", "--user"];
        string[] reachesAll = ["/bin/sh", "-c", """test -w "$1" && test -x "$2" """, "sh", cluster, binaries.Postgres];
        if (await ShortCommand.OutputAsync([.. unshare, .. reachesAll], cancellationToken) is not null)
        {
            return new PostgresAccount(unshare, cluster);
        }

        // Containers often forbid namespaces. Then root opens the folder, and another user reaches it by the open descriptor.
        var present = await ShortCommand.OutputAsync(["stat", "-L", "-c", "%u:%g", cluster], cancellationToken);
        var ownedByRoot = present?.StartsWith("0:", StringComparison.Ordinal) ?? true;
        var owner = ownedByRoot ? await UnprivilegedOwnerAsync(cancellationToken) : present!;
        var ids = owner.Split(':');
        string[] prefix =
        [
            "/bin/sh", "-c", """exec 9<"$0" && exec "$@" """, cluster,
            "setpriv", $"--reuid={ids[0]}", $"--regid={ids[1]}", "--clear-groups",
        ];
        var account = new PostgresAccount(prefix, "/proc/self/fd/9", owner);
        if (await ShortCommand.OutputAsync([.. prefix, binaries.Postgres, "--version"], cancellationToken) is null)
        {
            throw new StartupException(
                "PostgreSQL does not run as root, and neither unshare nor setpriv (from Linux's util-linux) could start " +
                $"'{binaries.Postgres}' as another user. Run Sequential as an ordinary user, or pass --postgres.");
        }

        if (ownedByRoot)
        {
            await account.GrantAsync(cluster, cancellationToken);
        }

        return account;
    }

    /// <summary>Hands a folder that we made over to this account.</summary>
    public async Task GrantAsync(string folder, CancellationToken cancellationToken)
    {
        if (Owner is not null && await ShortCommand.OutputAsync(["chown", "-RH", Owner, folder], cancellationToken) is null)
        {
            throw new StartupException(
                $"PostgreSQL does not run as root, and '{folder}' could not be given to another user. Run Sequential as an " +
                "ordinary user, or choose a folder on a local disk with --data.");
        }
    }

    private static async Task<string> UnprivilegedOwnerAsync(CancellationToken cancellationToken)
    {
        const string Nobody = "65534:65534";
        var entry = await ShortCommand.OutputAsync(["getent", "passwd", "postgres"], cancellationToken);
        return entry?.Split(':') is [_, _, var uid, var gid, ..] ? $"{uid}:{gid}" : Nobody;
    }
}
