using System.Data.Common;
using Npgsql;

namespace Sequential.Grains;

/// <summary>Orleans keeps the data source that it is given, so this one leads to whichever host is the primary now.</summary>
internal sealed class PrimaryDataSource(Func<NpgsqlDataSource> pool) : DbDataSource
{
    public override string ConnectionString => pool().ConnectionString;

    protected override DbConnection CreateDbConnection() => pool().CreateConnection();
}
