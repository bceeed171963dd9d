using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Sequential.Platform.Tests;

public sealed class AdmissionTests
{
    [Fact]
    public async Task Requests_past_the_bound_are_refused_at_once_and_probes_never_wait()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore();
        var database = await Shared.DatabaseAsync();
        builder.Services.AddLogging().AddSingleton(_ => new Database(database)).AddSingleton<DatabaseWatch>();
        await using var app = builder.Build();
        var (release, running) = (new TaskCompletionSource(), 0);
        app.UseAdmission();
        app.Run(_ =>
        {
            Interlocked.Increment(ref running);
            return release.Task;
        });
        var pipeline = ((IApplicationBuilder)app).Build();

        var admitted =
            Enumerable.Range(0, Admission.Running + Admission.Waiting).Select(_ => SendAsync("/api/v1/studies")).ToList();
        Assert.Equal(503, await SendAsync("/api/v1/studies"));
        Assert.Equal(Admission.Running, running);
        admitted.Add(SendAsync("/health/live"));
        Assert.Equal(Admission.Running + 1, running);

        release.SetResult();
        Assert.All(await Task.WhenAll(admitted), status => Assert.Equal(200, status));

        async Task<int> SendAsync(string path)
        {
            var context = new DefaultHttpContext { RequestServices = app.Services, Request = { Path = path } };
            await pipeline(context);
            return context.Response.StatusCode;
        }
    }
}
