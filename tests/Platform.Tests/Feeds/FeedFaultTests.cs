using System.Net;
using System.Text.Json;
using RabbitMQ.Client;

namespace Sequential.Platform.Tests;

[Trait("Pace", "Slow")]
public sealed class FeedFaultTests
{
    [Fact]
    public async Task Two_silos_and_a_kill_9_give_the_looks_of_the_imported_file()
    {
        const int Weeks = 150;
        var (database, partner) = (await Shared.DatabaseAsync(), await Partner.InNewVirtualHostAsync());
        await using var active = await FeedServer.StartAsync(database, partner.Url);
        await partner.ConsumedAsync();
        await using var standby = await FeedServer.StartAsync(database, partner.Url);
        var (broker, queue) = (await Shared.BrokerAsync(), $"consumers{new Uri(partner.Url).AbsolutePath}");
        await Eventually.GetAsync(() => broker.Management.AskAsync(queue), consumers => consumers.Json.GetArrayLength() == 2);

        var random = new Random(7);
        string[] studies = ["a", "b", "c", "d", "e", "f", "g", "h"];
        var rows = Enumerable.Range(1, Weeks)
            .SelectMany(week => studies.Select(study => (study, week, observed: random.Next(3)))).ToList();
        foreach (var study in studies)
        {
            await standby.RegisterAsync(study);
            await standby.RegisterAsync($"file-{study}");
        }

        var file = string.Concat(rows.Select(row => $"file-{row.study},{row.week},{row.observed},1\n"));
        (await standby.Http.PostAsync("imports", $"study,period,observed,expected\n{file}", "text/csv")).As<ImportedReports>();

        // The first server dies with a full hand of messages, some of them on their way to the database.
        var messages = rows.ConvertAll(row => Partner.Week(row.study, row.week, row.observed));
        await partner.PublishBurstAsync(messages[..400]);
        await standby.ReceivedAsync("a", 10);
        await using (await DatabaseLock.StopCommitsAsync(database))
        {
            await partner.PublishBurstAsync(messages[400..]);
            await DatabaseLock.SomeoneWaitsAsync(database);
            await active.KillAsync();
        }

        foreach (var study in studies)
        {
            await standby.StudyAsync(study, now => now.Expected == Weeks);
            Assert.Equal(await standby.LooksAsync($"file-{study}"), await standby.LooksAsync(study));
        }

        Assert.Equal(0u, await partner.DepthAsync(Partner.Rejected));
    }

    [Fact]
    public async Task Death_before_the_commit_keeps_the_message_and_death_just_after_it_keeps_the_signal()
    {
        var (database, partner, port) = (await Shared.DatabaseAsync(), await Partner.InNewVirtualHostAsync(), FreePort.Next());
        await using (var first = await FeedServer.StartAsync(database, partner.Url, port))
        {
            await partner.ConsumedAsync();
            await partner.SubscribeAsync("alerts");
            await first.RegisterAsync("s");
            await using var stopped = await DatabaseLock.StopCommitsAsync(database);
            await partner.PublishAsync(Partner.Week("s", 1, observed: 30));
            await DatabaseLock.SomeoneWaitsAsync(database);
            await first.KillAsync();
            await partner.DepthAsync(Partner.Reports, 1);
        }

        await using (await DatabaseLock.TakeAsync(database, "lock table sequential.signal_cursors in exclusive mode"))
        {
            await using var second = await FeedServer.StartAsync(database, partner.Url, port);
            await second.StudyAsync("s", study => study.Status == StudyStatus.Signal);
            await second.KillAsync();
            Assert.Equal(0u, await partner.DepthAsync("alerts"));
        }

        await using var third = await FeedServer.StartAsync(database, partner.Url, port);
        var message = await partner.TakeAsync("alerts");
        var signal = JsonSerializer.Deserialize<Signal>(message.Body.Span, SequentialJson.Options)!;
        Assert.Equal((await third.Http.AskAsync("signals")).As<Page<Signal>>().Items, [signal]);
        Assert.Equal(
            ($"{signal.Id}", "application/json"), (message.BasicProperties.MessageId, message.BasicProperties.ContentType));
        Assert.Single(await third.ReceivedAsync("s", 1));

        // A clean stop hands back what it could not commit.
        await using (await DatabaseLock.StopCommitsAsync(database))
        {
            await partner.PublishAsync(Partner.Week("s", 2), Partner.Week("s", 3));
            await DatabaseLock.SomeoneWaitsAsync(database);
            await third.SignalAsync("TERM");
            await partner.DepthAsync(Partner.Reports, 2, within: Silo.Drain.Allowance);
        }

        Assert.Equal((0u, 0u), (await partner.DepthAsync(Partner.Rejected), await partner.DepthAsync("alerts")));
    }

    [Fact]
    public async Task A_message_that_waits_is_not_acknowledged_with_the_later_ones_and_does_not_stop_them()
    {
        const int Weeks = 60;
        var (database, partner, port) = (await Shared.DatabaseAsync(), await Partner.InNewVirtualHostAsync(), FreePort.Next());
        await using var server = await FeedServer.StartAsync(database, partner.Url, port);
        await partner.ConsumedAsync();
        var others = Enumerable.Range(0, (ReportBus.Prefetch / Weeks) + 2).Select(study => $"s{study}").ToList();
        await Task.WhenAll(others.Append("stuck").Select(study => server.RegisterAsync(study)));
        await using var held =
            await DatabaseLock.TakeAsync(database, "select from sequential.mt_streams where id = 'stuck' for update");

        await partner.PublishAsync(Partner.Week("stuck", 1));
        await DatabaseLock.SomeoneWaitsAsync(database);
        await partner.PublishBurstAsync(
            Enumerable.Range(1, Weeks).SelectMany(week => others.Select(study => Partner.Week(study, week))));
        await Task.WhenAll(others.Select(study => server.ReceivedAsync(study, Weeks)));
        await server.KillAsync();
        await held.CloseAsync();

        await using var next = await LocalNode.StartAsync(database, $"RabbitMq={partner.Url}", $"SiloPort={port}");
        Assert.Single(await next.ReceivedAsync("stuck", 1));
    }

    [Fact]
    public async Task Messages_wait_in_order_through_outages_of_the_broker_and_the_database()
    {
        const string Password = "hunter2/@#";
        await using var postgres = await PrivatePostgres.StartAsync();
        await using var rabbit = await PrivateRabbitMq.StartAsync();
        var partner = new Partner(rabbit.Uri);

        // The broker refuses the server until its user exists.
        var address =
            new UriBuilder(rabbit.Uri) { UserName = "server", Password = Uri.EscapeDataString(Password) }.Uri.AbsoluteUri;
        await using var server = await FeedServer.StartAsync(await postgres.CreateDatabaseAsync(), address);
        await server.RegisterAsync("s");
        await Eventually.TrueAsync(() => server.Log.Contains("ACCESS_REFUSED", StringComparison.Ordinal));
        await rabbit.AddUserAsync("server", Password);
        const string Documented = """{"configure":"^sequential\\.","write":"^sequential\\.","read":"^sequential\\."}""";
        (await rabbit.Management.PutAsync("permissions/%2F/server", Documented)).Response.EnsureSuccessStatusCode();
        await partner.ConsumedAsync();
        await partner.PublishAsync(Partner.Week("s", 1), Partner.Week("unknown", 1));
        await server.ReceivedAsync("s", 1);
        await partner.DepthAsync(Partner.Rejected, 1);

        const int Weeks = ReportBus.Prefetch + 40;
        await postgres.CrashAsync();
        await partner.PublishBurstAsync(Enumerable.Range(2, Weeks - 1).Select(week => Partner.Week("s", week)));
        await partner.PublishAsync(Partner.Week("s", Weeks + 1), new BasicProperties { Expiration = "1" });
        await Eventually.TrueAsync(() => server.Log.Contains("Storing queued reports is held up", StringComparison.Ordinal));
        await partner.DepthAsync(Partner.Reports, Weeks - ReportBus.Prefetch);
        Assert.Equal(
            HttpStatusCode.ServiceUnavailable, (await server.Http.PostAsync("rejected/retry", """{"all":true}""")).Status);

        await rabbit.StopAsync();
        await postgres.RestartAsync();
        await server.StudyAsync("s", _ => true);
        var unreachable = await server.Http.AskAsync("rejected");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, unreachable.Status);

        await rabbit.RestartAsync();
        await server.ReceivedAsync("s", Weeks);
        Assert.Equal(
            Enumerable.Range(1, Weeks).Select(week => $"{week}"), (await server.LooksAsync("s")).Select(look => look.Period));
        var rejected = await Eventually.GetAsync(
            async () => (await server.Http.AskAsync("rejected")).As<RejectedPage>(), page => page.Total == 2);
        Assert.Equal(
            ["The broker took it out of the reports queue (expired).", "study: No study named 'unknown' is registered."],
            rejected.Items.Select(message => message.Reason));
        Assert.DoesNotContain("hunter2", server.Log + unreachable.Json);
    }
}
