using Dapper;
using Microsoft.Data.Sqlite;
using NodaTime;
using Npgsql;
using Wattcast.Service.Sql;
using Wattcast.Tests.Cluster;

namespace Wattcast.Tests.Release;

/// <summary>The first release's PostgreSQL tables, filled with the rows of its SQLite fixture.</summary>
public sealed class PostgresUpgradeTests(Servers servers) : IClassFixture<Servers>
{
    private const string Script = "Wattcast.Service.Storage.Migrations.Postgres.0001-start.sql";

    private static readonly string[] Tables =
    [
        "series",
        "readings",
        "inputs",
        "models",
        "forecasts",
        "jobs",
        "api_keys",
    ];

    [Fact]
    public async Task Every_row_is_kept_and_can_be_used()
    {
        string settings = await servers.NewDatabase();
        using var fixture = new SqliteConnection(
            $"Data Source=file:{Snapshot.PathOf("service-1/wattcast.db")}?immutable=1;Mode=ReadOnly;Pooling=false"
        );
        await using var old = new NpgsqlConnection($"{settings};GSS Encryption Mode=Disable;Pooling=false");
        using (var script = new StreamReader(typeof(Database).Assembly.GetManifestResourceStream(Script)))
            old.Execute(script.ReadToEnd());
        old.Execute(
            "CREATE TABLE schemaversions (schemaversionsid SERIAL PRIMARY KEY, scriptname TEXT, applied TIMESTAMP)"
        );
        old.Execute("INSERT INTO schemaversions (scriptname, applied) VALUES (@Script, now())", new { Script });
        foreach (string table in Tables)
        {
            foreach (IDictionary<string, object> values in Rows(fixture, table, "*"))
                old.Execute(
                    $"INSERT INTO {table} ({string.Join(", ", values.Keys)}) VALUES (@{string.Join(", @", values.Keys)})",
                    new DynamicParameters(values)
                );
        }

        using var database = new PostgresDatabase(settings);
        database.Migrate();
        foreach (string table in Tables)
        {
            IDictionary<string, object>[] then = Rows(fixture, table, "*");
            IDictionary<string, object>[] now = Rows(old, table, string.Join(", ", then[0].Keys));
            Assert.Equal(then.Select(row => row.Values.ToArray()), now.Select(row => row.Values.ToArray()));
        }
        SeriesRow office = await new SeriesStore(database, SystemClock.Instance).FindAsync("office");
        Assert.Equal("ridge", (await new ModelStore(database).FindAsync(office)).Model.Name);
        Assert.Equal(
            4,
            (await new ForecastStore(database, SystemClock.Instance).LatestAsync(office.Id)).ToForecast(office).Count
        );
        Assert.Null((await new RetentionStore(database, SystemClock.Instance).ReadAsync()).Span);
    }

    private static IDictionary<string, object>[] Rows(
        System.Data.IDbConnection connection,
        string table,
        string columns
    ) =>
        [
            .. connection
                .Query<object>($"SELECT {columns} FROM {table} ORDER BY 1, 2, 3")
                .Cast<IDictionary<string, object>>(),
        ];
}
