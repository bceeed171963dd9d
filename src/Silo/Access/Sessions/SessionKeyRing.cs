using System.Xml.Linq;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.Repositories;

namespace Sequential.Silo;

/// <summary>Keeps ASP.NET Core's data-protection keys in PostgreSQL, so that every node reads every other's cookies.</summary>
internal sealed class SessionKeyRing(Database database, AccessSettings settings) : IXmlRepository
{
    /// <summary>Nodes that start together take turns, or each would make a key that the others do not read for a day.</summary>
    public static async Task EnsureKeyAsync(IServiceProvider services, CancellationToken cancellation)
    {
        await using var locked = await services.GetRequiredService<Database>().Connections.OpenConnectionAsync(cancellation);
        await using var turn = await Migrations.TakeTurnAsync(locked, cancellation);
        services.GetDataProtector(nameof(EnsureKeyAsync)).Protect([]);
    }

    public IReadOnlyCollection<XElement> GetAllElements()
    {
        // A key that was ever stored in the clear is in some backup, so once keys are encrypted it is no longer believed.
        using var all = database.Command(
            """
            with clear as (delete from sequential.data_protection_keys where $1 and xml like '%<masterKey%' returning name)
            select array(select xml from sequential.data_protection_keys where name not in (table clear))
            """,
            settings.SessionCertificate is [_, ..]);
        return Array.ConvertAll(all.ExecuteScalar() as string[] ?? [], XElement.Parse);
    }

    public void StoreElement(XElement element, string friendlyName)
    {
        using var insert = database.Command(
            "insert into sequential.data_protection_keys (name, xml) values ($1, $2)", friendlyName, element.ToString());
        insert.ExecuteNonQuery();
    }
}
