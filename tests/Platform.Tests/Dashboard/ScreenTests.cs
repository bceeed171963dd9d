using Microsoft.Playwright;

namespace Sequential.Platform.Tests;

[Collection(DashboardFixture.Collection)]
[Trait("Pace", "Slow")]
public sealed class ScreenTests(DashboardFixture site)
{
    /// <summary>The texts whose contrast with what lies behind them is under WCAG's 4.5.</summary>
    private const string Faint = """
        () => {
            const channels = colour => colour.match(/[\d.]+/g).map(Number);
            const linear = value => (value /= 255) <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
            const light = ([r, g, b]) => 0.2126 * linear(r) + 0.7152 * linear(g) + 0.0722 * linear(b) + 0.05;
            const behind = node => {
                const colour = channels(getComputedStyle(node).backgroundColor);
                return colour[3] === 0 ? behind(node.parentElement) : colour;
            };
            return [...document.querySelectorAll('body *:not(svg *)')]
                .filter(node => [...node.childNodes].some(child => child.nodeType === Node.TEXT_NODE && child.data.trim()))
                .filter(node => {
                    const ratio = light(channels(getComputedStyle(node).color)) / light(behind(node));
                    return Math.max(ratio, 1 / ratio) < 4.5;
                })
                .map(node => node.textContent.trim());
        }
        """;

    [Fact]
    public async Task On_a_phone_nothing_is_cut_off_and_a_row_keeps_its_name()
    {
        await site.LoadAsync("study,limit,family\nphone,2000,Phones", "study,period,observed,expected\nphone,1,12000,1.5");
        await using var tab = await site.VisitAsync(
            "/?q=phone", "viewer", options: new() { ViewportSize = new() { Width = 390, Height = 800 } });

        Assert.Equal(0, await HiddenWidthAsync("#signals .scroll"));
        await tab.Page.Locator("#table .scroll").EvaluateAsync("box => box.scrollLeft = box.scrollWidth");
        var name = await tab.Page.Locator("#table tbody th").BoundingBoxAsync();
        Assert.InRange(name?.X ?? -1, 0, 20);

        await tab.Page.GotoAsync("/family?family=Phones");
        Assert.Equal(0, await HiddenWidthAsync("figure:visible"));

        Task<int> HiddenWidthAsync(string box) =>
            tab.Page.Locator(box).EvaluateAsync<int>("box => box.scrollWidth - box.clientWidth");
    }

    [Theory]
    [InlineData(ColorScheme.Light, "rgb(246, 247, 249)")]
    [InlineData(ColorScheme.Dark, "rgb(18, 22, 27)")]
    public async Task Every_text_can_be_read_in_either_theme(ColorScheme scheme, string background)
    {
        await site.LoadAsync(
            "study,limit,product,outcome\nthemed,20,Theme,Glare", "study,period,observed,expected\nthemed,1,9,1");
        await using var tab = await site.VisitAsync("/", "analyst", options: new() { ColorScheme = scheme });
        tab.Expecting("400");
        foreach (var page in new[] { "/?q=themed", "/study?name=themed", "/study?name=themed&version=1", "/design?rr=x",
            "/import" })
        {
            await tab.Page.GotoAsync(page);
            await Assertions.Expect(tab.Page.Locator("body")).ToHaveCSSAsync("background-color", background);
            Assert.Empty(await tab.Page.EvaluateAsync<string[]>(Faint));
        }
    }
}
