using System.Collections.Concurrent;
using System.Text;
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

    public static async Task<Tab> OpenAsync(IBrowser browser, BrowserNewContextOptions options, params string[] origins) =>
        new(await (await browser.NewContextAsync(options)).NewPageAsync(), origins);

    /// <summary>Another tab of the same browser, with the same cookies.</summary>
    public async Task<Tab> OpenAnotherAsync(string origin) => new(await Page.Context.NewPageAsync(), [origin]);

    /// <summary>Allows the console's complaint about a request that the test means to fail.</summary>
    public void Expecting(params string[] failures) => Array.ForEach(failures, _expected.Add);

    public ILocator Field(string label) => Page.GetByLabel(label).First;

    public Task PressAsync(string button, string within = "body") =>
        NavigateAsync(Page.Locator(within).GetByRole(AriaRole.Button, new() { Name = button, Exact = true }));

    public Task FollowAsync(string link, string within = "body") =>
        NavigateAsync(Page.Locator(within).GetByRole(AriaRole.Link, new() { Name = link, Exact = true }).First);

    public Task ShowsAsync(string text, string within = "main") =>
        Assertions.Expect(Page.Locator(within)).ToContainTextAsync(text);

    public Task CountsAsync(string selector, int count) => Assertions.Expect(Page.Locator(selector)).ToHaveCountAsync(count);

    public Task UnfoldAsync(string summary) => Page.Locator("summary", new() { HasTextString = summary }).ClickAsync();

    /// <summary>The field is marked as wrong, is in sight, and says why.</summary>
    public async Task MarksAsync(string label, string error)
    {
        await Assertions.Expect(Field(label)).ToHaveAttributeAsync("aria-invalid", "true");
        await Assertions.Expect(Field(label)).ToBeInViewportAsync();
        await ShowsAsync(error, $"#{await Field(label).GetAttributeAsync("aria-describedby")} .error");
    }

    public Task ChooseFileAsync(string label, string content, string name = "week <7>.csv") =>
        Page.GetByLabel(label, new() { Exact = true })
            .SetInputFilesAsync(new FilePayload { Name = name, MimeType = "text/csv", Buffer = Encoding.UTF8.GetBytes(content) });

    public async Task CheckFileAsync(string content)
    {
        await ChooseFileAsync("File", content);
        await PressAsync("Check the file");
    }

    /// <summary>Sends a form of the page to a node, as the browser would, and leaves the page as it is.</summary>
    /// <returns>The page that this leads to.</returns>
    public async Task<string> SendAsync(string form, string node, string moreFields = "")
    {
        var action = await Page.Locator(form).GetAttributeAsync("action");
        var fields = await Page.Locator(form).EvaluateAsync<string>("form => `${new URLSearchParams(new FormData(form))}`");
        var answer = await Page.APIRequest.PostAsync(
            node + action,
                new() { Data = fields + moreFields, Headers = [new("Content-Type", "application/x-www-form-urlencoded")] });
        return await answer.TextAsync();
    }

    public async Task SignInAsync(string key)
    {
        await Field("API key").FillAsync(key);
        await PressAsync("Sign in with a key");
    }

    /// <summary>Brings the next update forward, as returning to the tab does.</summary>
    public Task ReturnAsync() => Page.EvaluateAsync("document.dispatchEvent(new Event('visibilitychange'))");

    public async ValueTask DisposeAsync()
    {
        await Page.Context.CloseAsync();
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
