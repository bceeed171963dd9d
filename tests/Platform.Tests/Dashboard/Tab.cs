using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Sequential.Platform.Tests;

/// <summary>One user's browser. Closing it fails the test on any script error, policy violation or foreign request.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _faults = [];
    private readonly ConcurrentBag<string> _expected = [];

    private Tab(IPage page, string[] origins)
    {
        Page = page;
        page.SetDefaultTimeout(Chromium.PatienceMs);
        page.PageError += (_, error) => _faults.Enqueue(error);
        page.Dialog += (_, dialog) => _faults.Enqueue($"A dialog said {dialog.Message}");

        // Chromium reports policy violations and failed requests here too.
        page.Console += (_, message) => Note(message.Type == "error", message.Text);
        page.Request += (_, request) =>
            Note(!origins.Any(origin => request.Url.StartsWith($"{origin}/", StringComparison.Ordinal)), request.Url);
    }

    public IPage Page { get; }

    public static async Task<Tab> OpenAsync(IBrowser browser, BrowserNewPageOptions options, params string[] origins) =>
        new(await browser.NewPageAsync(options), origins);

    /// <summary>Allows the console's complaint about a request that the test means to fail.</summary>
    public void Expecting(params string[] failures) => Array.ForEach(failures, _expected.Add);

    public ILocator Field(string label) => Page.GetByLabel(label).First;

    public Task PressAsync(string button) =>
        NavigateAsync(Page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }));

    public Task FollowAsync(string link, string within = "body") =>
        NavigateAsync(Page.Locator(within).GetByRole(AriaRole.Link, new() { Name = link, Exact = true }).First);

    public Task ShowsAsync(string text, string within = "main") =>
        Assertions.Expect(Page.Locator(within)).ToContainTextAsync(text);

    public Task CountsAsync(string selector, int count) => Assertions.Expect(Page.Locator(selector)).ToHaveCountAsync(count);

    public async Task SignInAsync(string key)
    {
        await Field("API key").FillAsync(key);
        await PressAsync("Sign in with a key");
    }

    /// <summary>Brings the next update forward, as returning to the tab does.</summary>
    public Task ReturnAsync() => Page.EvaluateAsync("document.dispatchEvent(new Event('visibilitychange'))");

    public async ValueTask DisposeAsync()
    {
        await Page.CloseAsync();
        Assert.Equal([], _faults.Where(fault => !_expected.Any(fault.Contains)));
    }

    // A click returns once the next page has begun to arrive. Its end may not be parsed yet, nor its script running.
    private async Task NavigateAsync(ILocator control)
    {
        await control.ClickAsync();

        // Playwright's own wait can miss a load event that fires while it is being set up.
        await Eventually.GetAsync(() => Page.EvaluateAsync<string>("document.readyState"), state => state == "complete");
    }

    private void Note(bool isFault, string text)
    {
        if (isFault)
        {
            _faults.Enqueue(text);
        }
    }
}
