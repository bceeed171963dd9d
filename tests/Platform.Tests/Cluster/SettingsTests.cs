using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace Sequential.Platform.Tests;

[Trait("Pace", "Slow")]
public sealed class SettingsTests
{
    [Theory]
    [InlineData("postgres://db", "Host=db;Port=5432")]
    [InlineData(
        "postgresql://a%40b:p%3B%2F:w+d@[::1]:6/my%20db", "Host=::1;Port=6;Username=a@b;Password='p;/:w+d';Database=my db")]
    [InlineData(
        "postgres://u@db/d?sslmode=verify-full&sslrootcert=/ca.pem",
        "Host=db;Port=5432;Username=u;Database=d;SSL Mode=VerifyFull;Root Certificate=/ca.pem")]
    [InlineData("Host=db;Password=postgres://x", "Host=db;Password=postgres://x")]
    public void A_uri_means_what_it_does_to_libpq(string setting, string expected) =>
        Assert.Equal(new NpgsqlConnectionStringBuilder(expected).ConnectionString, PostgresSetting.Parse(setting));

    [Theory]
    [InlineData("postgres://u:hunter2#@db/d")]
    [InlineData("postgres://u:1#hunter2@db/d")]
    [InlineData("postgres://u:hunter2@db/d?sslmode=hunter2")]
    [InlineData("postgres://db/d?hunter2=1")]
    [InlineData("postgres://db/d?connect_timeout=99999999999")]
    [InlineData("mysql://u:hunter2@db/d")]
    [InlineData("")]
    public void A_bad_connection_is_refused_without_repeating_it(string setting) =>
        Assert.DoesNotContain("hunter2", Assert.Throws<StartupException>(() => PostgresSetting.Parse(setting)).Message);

    [Theory]
    [InlineData("SEQUENTIAL_SILOADDRESS", "silo-1", "--silo-address")]
    [InlineData("SEQUENTIAL_DRAINSECONDS", "-1", "DRAINSECONDS")]
    [InlineData("SEQUENTIAL_IDLESECONDS", "0", "IDLESECONDS")]
    [InlineData("SEQUENTIAL_RESIDENTSTUDIES", "-1", "RESIDENTSTUDIES")]
    [InlineData("SEQUENTIAL_LOGFORMAT", "xml", "text or json")]
    [InlineData("DOTNET_SYSTEM_GLOBALIZATION_INVARIANT", "1", "ICU")]
    public async Task A_server_that_could_not_work_does_not_start(string variable, string value, string cause)
    {
        var result = await ToolProcess.RunAsync(
            ["serve", "--postgres", $"Host=127.0.0.1;Port={FreePort.Next()}"],
            null,
            new Dictionary<string, string> { [variable] = value });

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(cause, result.Error);
    }

    [Theory]
    [InlineData(null, null, 35 * 86_400)]
    [InlineData(5.0, null, 5)]
    [InlineData(5.0, 7, 35 * 86_400)]
    [InlineData(null, 0, 120)]
    public void Idle_studies_stay_in_memory_unless_a_setting_sends_them_away(double? idle, int? residents, int seconds) =>
        Assert.Equal(
            TimeSpan.FromSeconds(seconds), new ServerSettings { IdleSeconds = idle, ResidentStudies = residents }.IdleTime);

    [Theory]
    [InlineData(null, 20_000)]
    [InlineData(0, 20_000)]
    [InlineData(500, 20_000)]
    [InlineData(90_000, 90_000)]
    public void The_setting_only_raises_the_number_of_studies_in_memory(int? residents, int most) =>
        Assert.Equal(most, new ServerSettings { ResidentStudies = residents }.MostResidents);

    [Fact]
    public async Task A_taken_silo_port_is_named_before_the_membership_is_touched()
    {
        var (database, port) = (await Shared.DatabaseAsync(), FreePort.Next());
        using var taken = new TcpListener(IPAddress.Loopback, port);
        taken.Start();

        var result = await ToolProcess.RunAsync(
            "serve", "--postgres", database, "--silo-port", $"{port}", "--urls", $"http://127.0.0.1:{FreePort.Next()}");

        Assert.Equal(2, result.ExitCode);
        Assert.Matches($"^error: .*:{port}.*--silo-port", result.Error);
        Assert.Equal("0", await Sql.RunAsync(database, "select count(*) from sequential.orleans_silos"));
    }
}
