using Npgsql;

namespace Sequential.Storage;

/// <summary>
/// What a node's database role may do when it does not own the schema. Rules, not a list, so they cover new tables.
/// </summary>
public static class NodeRights
{
    // What a table's refuse_* trigger forbids is not granted (in tgtype, 8 is DELETE and 16 is UPDATE). Marten never deletes.
    private const string Statements = """
        with objects as (
            select oid::regclass as name, case
                when relkind = 'S' then 'usage, select'
                when relname in ('migrations', 'orleansquery') then 'select'
                else concat_ws(', ', 'select, insert',
                    case when refused & 16 = 0 then 'update' end,
                    case when refused & 8 = 0 and not starts_with(relname, 'mt_') then 'delete' end)
            end as rights
            from pg_class, lateral (
                select coalesce(bit_or(tgtype), 0) as refused
                from pg_trigger where tgrelid = pg_class.oid and strpos(tgfoid::regproc::text, 'refuse_') > 0
            ) as triggers
            where relkind in ('r', 'p', 'v', 'S')
                and (relnamespace = 'sequential'::regnamespace or oid = 'OrleansQuery'::regclass)
        )
        select format('revoke all on schema sequential from %1$I; grant usage on schema sequential to %1$I;', $1)
            || string_agg(format('revoke all on %2$s from %1$I; grant %3$s on %2$s to %1$I;', $1, name, rights), '')
        from objects
        """;

    /// <summary>Replaces the role's rights in the schema, in one transaction.</summary>
    /// <returns>Why the role cannot be restricted, or null once it is.</returns>
    public static async Task<string?> GrantAsync(Database database, string role, CancellationToken cancellation)
    {
        var owns = await database
            .Command(
                """
                select pg_has_role(pg_roles.oid, relowner, 'member') from pg_roles, pg_class
                where rolname::text = $1 and pg_class.oid = 'sequential.mt_events'::regclass
                """,
                role)
            .Rows(row => row.GetBoolean(0), cancellation).ToListAsync(cancellation);
        if (owns is [])
        {
            return "There is no such role. Create it first, with CREATE ROLE and LOGIN.";
        }

        if (owns is [true])
        {
            return "That role owns the tables or is a superuser, so it cannot be restricted. Give the nodes a role of their own.";
        }

        var script = await database.Command(Statements, role)
            .Rows(row => row.GetString(0), cancellation).SingleAsync(cancellation);
        await using var connection = await database.Connections.OpenConnectionAsync(cancellation);
        await using var turn = await Migrations.TakeTurnAsync(connection, cancellation);
        await using var grant = new NpgsqlCommand(script, connection);
        await grant.ExecuteNonQueryAsync(cancellation);
        await turn.CommitAsync(cancellation);
        return null;
    }
}
