using Microsoft.Playwright;
using ProxRepro.Imaging;
using ProxRepro.Reporting;

namespace ProxRepro.Module.Tests.Reporting;

/// <summary>Works the comparison as a user does, and judges it by the pixels of screenshots.</summary>
[Category("NeedsBrowser")]
public class ComparisonBrowserTests
{
    /// <summary>The blue of before and of after. Red and green hold a pixel's column and row.</summary>
    private const int BeforeBlue = 0, AfterBlue = 200;

    /// <summary>Larger than the window, so that it is reduced to fit and scrolls at full size.</summary>
    private static readonly Shape Size = new(3, 900, 1500);

    private readonly List<string> faults = [];
    private IPlaywright? playwright;
    private IBrowser? browser;
    private IPage page = null!;
    private string folder = "";

    private ILocator Viewport => page.Locator(".viewport").First;

    [OneTimeSetUp]
    public async Task StartTheBrowser()
    {
        string path = Chromium.Require();
        playwright = await Playwright.CreateAsync();
        browser = await Chromium.Launch(playwright, path);
        folder = Directory.CreateTempSubdirectory("proxrepro-").FullName;
        Save("whole.html", PictureLimits.Detailed);
        Save("middle.html", new PictureLimits(3 * 200 * 200, 500));
    }

    [OneTimeTearDown]
    public async Task StopTheBrowser()
    {
        if (browser is not null)
        {
            await browser.DisposeAsync();
            Directory.Delete(folder, recursive: true);
        }

        playwright?.Dispose();
    }

    [TearDown]
    public async Task ThePageRaisedNoErrorAndFetchedNothing()
    {
        await page.Context.CloseAsync();
        Assert.That(faults, Is.Empty);
    }

    [Test]
    public async Task TheMouseDragsTheDivider()
    {
        await Open("whole.html");
        Assert.That(await ShareOfBefore(), Is.EqualTo(0.5).Within(0.01));
        await Drag(await At(0.5, 0.5), await At(0.2, 0.6));
        Assert.That(await ShareOfBefore(), Is.EqualTo(0.2).Within(0.01));

        var elsewhere = await At(0.7, 0.3);
        await page.Mouse.MoveAsync(elsewhere.X, elsewhere.Y);
        Assert.That(await ShareOfBefore(), Is.EqualTo(0.2).Within(0.01), "It moved after the release.");
        await Drag(elsewhere, await At(1.1, 0.3));
        Assert.That(await ShareOfBefore(), Is.EqualTo(1).Within(0.01));
    }

    [Test]
    public async Task AFingerDragsTheDividerOnAPhone([Values] bool fullSize)
    {
        await Open("whole.html", new() { HasTouch = true, ViewportSize = new() { Width = 400, Height = 800 } });
        if (fullSize)
        {
            await page.GetByRole(AriaRole.Button).TapAsync();
        }

        await Swipe(await At(0.5, 0.5), await At(0.8, 0.5));
        Assert.That(await ShareOfBefore(), Is.EqualTo(0.8).Within(0.04));
        Assert.That(await page.EvaluateAsync<int>("document.documentElement.scrollWidth"), Is.AtMost(400));
    }

    [Test]
    public async Task TheKeyboardReachesEveryControl()
    {
        await Open("whole.html");
        await Press(["Tab", "Tab", .. Enumerable.Repeat("ArrowRight", 10)]);
        Assert.That(await ShareOfBefore(), Is.EqualTo(0.6).Within(0.01));
        await Press("Home");
        Assert.That(await ShareOfBefore(), Is.Zero.Within(0.01));

        await Press("Shift+Tab", "Enter", "Tab", "Home");
        await page.WaitForFunctionAsync("document.querySelector('.full-size .viewport')?.scrollTop === 0");
    }

    [Test]
    public async Task FullSizeShowsEachPixelOnceAndPansToTheCorner([Values(1, 1.5f)] float displayScale)
    {
        await Open("whole.html", new() { DeviceScaleFactor = displayScale });
        await page.GetByRole(AriaRole.Button, new() { Name = "Full size" }).ClickAsync();
        await Drag(await At(0.5, 0.5), await At(0.3, 0.5));
        var before = await Screenshot();
        await Drag(await At(0.4, 0.1), await At(0.95, 0.9));
        var corner = await Screenshot();

        Assert.That(corner[0, 20, 20], Is.Not.EqualTo(before[0, 20, 20]));
        Assert.That(new[] { corner[0, 20, 20], corner[1, 20, 20] }, Is.All.EqualTo(20).Within(1));
        AssertOneToOne(corner, 20, 20);
        Assert.That(await ShareOfBefore(), Is.EqualTo(0.3).Within(0.02), "The divider must not pan with the image.");
    }

    [Test]
    public async Task AnImageOverTheLimitIsShownReducedAndItsMiddleAtFullSize()
    {
        await Open("middle.html");
        Assert.That(await ShareOfBefore(), Is.EqualTo(0.5).Within(0.01));
        Assert.That(
            await page.Locator("figcaption").InnerTextAsync(),
            Does.Contain("middle 200×200 of the 900×1500 pixels").And.Contain("reduced 3 times"));

        await page.GetByRole(AriaRole.Button).ClickAsync();
        var middle = await Screenshot(page.Locator(".pixels"));
        Assert.That(new[] { middle[0, 10, 10], middle[1, 10, 10] }, Is.EqualTo([660 % 256, 360 % 256]).Within(1));
        AssertOneToOne(middle, 10, 10);
        Assert.That((middle[2, 10, 90], middle[2, 10, 110]), Is.EqualTo((BeforeBlue, AfterBlue)));
    }

    [Test]
    public async Task TheCmdletsReportHasAComparisonForEachFileAndShowsItsNameAsText()
    {
        // Windows allows no angle brackets in a name.
        string name = OperatingSystem.IsWindows() ? "a&lt;b.npy" : "<img src=x onerror=alert(1)>&lt;.npy";
        using var session = new ModuleSession();
        var random = new Random(1);
        var image = NdArray.FromFunction(new(40, 44), (_, row, _) => (row < 20 ? 60 : 180) + (9 * random.NextDouble()));
        ImageFile.Write(Path.Combine(session.Folder, name), image);
        ImageFile.Write(Path.Combine(session.Folder, "b.npy"), image);
        session.Run($"Restore-ProxImage '{name}', b.npy -Quick -Report r.html");
        File.Move(Path.Combine(session.Folder, "r.html"), Path.Combine(folder, "r.html"));

        await Open("r.html");
        Assert.That(await page.Locator("h2").First.InnerTextAsync(), Does.Contain(name));
        await page.GetByRole(AriaRole.Slider).Last.PressAsync("End");
        Assert.That(
            await page.GetByRole(AriaRole.Slider).EvaluateAllAsync<string[]>("all => all.map(each => each.value)"),
            Is.EqualTo(["50", "100"]));
        Assert.That(await page.EvaluateAsync<bool>("[...document.images].every(image => image.naturalWidth > 0)"));
    }

    private static void AssertOneToOne(NdArray screen, int top, int left)
    {
        var steps = Enumerable.Range(0, 60);
        Assert.That(steps.Select(k => screen[0, top, left + k] - screen[0, top, left]), Is.EqualTo(steps));
        Assert.That(steps.Select(k => screen[1, top + k, left] - screen[1, top, left]), Is.EqualTo(steps));
    }

    private void Save(string name, PictureLimits limits)
    {
        static NdArray Image(int blue) =>
            NdArray.FromFunction(Size, (plane, row, column) => plane == 2 ? blue : (plane == 0 ? column : row) % 256);
        var html = new HtmlPage("Comparison");
        html.AddComparison(Comparison.Of(Image(BeforeBlue), Image(AfterBlue), new DisplayRange(0, 255), limits));
        html.Save(Path.Combine(folder, name));
    }

    private async Task Open(string name, BrowserNewPageOptions? options = null)
    {
        string address = new Uri(Path.Combine(folder, name)).AbsoluteUri;
        faults.Clear();
        options ??= new();
        options.Offline = true;
        options.ViewportSize ??= new() { Width = 1000, Height = 900 };
        page = await browser!.NewPageAsync(options);
        page.PageError += (_, error) => faults.Add(error);
        page.Request += (_, request) => faults.AddRange(request.Url == address ? [] : [request.Url]);
        await page.GotoAsync(address);
    }

    /// <summary>The point at these shares of the viewport's width and height.</summary>
    private async Task<(float X, float Y)> At(double across, double down)
    {
        var box = (await Viewport.BoundingBoxAsync())!;
        return ((float)(box.X + (across * box.Width)), (float)(box.Y + (down * box.Height)));
    }

    private async Task Drag((float X, float Y) from, (float X, float Y) to)
    {
        await page.Mouse.MoveAsync(from.X, from.Y);
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(to.X, to.Y, new() { Steps = 3 });
        await page.Mouse.UpAsync();
    }

    /// <summary>Playwright itself can only tap.</summary>
    private async Task Swipe((float X, float Y) from, (float X, float Y) to)
    {
        var protocol = await page.Context.NewCDPSessionAsync(page);
        Task Touch(string type, params (float X, float Y)[] points) => protocol.SendAsync(
            "Input.dispatchTouchEvent",
            new() { ["type"] = type, ["touchPoints"] = points.Select(each => new { x = each.X, y = each.Y }) });
        await Touch("touchStart", from);
        await Touch("touchMove", ((from.X + to.X) / 2, (from.Y + to.Y) / 2));
        await Touch("touchMove", to);
        await Touch("touchEnd");
    }

    private async Task Press(params string[] keys)
    {
        foreach (string key in keys)
        {
            await page.Keyboard.PressAsync(key);
        }
    }

    private async Task<NdArray> Screenshot(ILocator? element = null)
    {
        string path = Path.Combine(folder, "screenshot.png");
        await (element ?? Viewport).ScreenshotAsync(new() { Path = path });
        return ImageFile.Read(path);
    }

    /// <summary>The share of a row of the screen that shows before.</summary>
    private async Task<double> ShareOfBefore()
    {
        var screen = await Screenshot();
        return screen.Row(2, screen.Shape.Rows / 4).ToArray().Average(blue => blue == BeforeBlue ? 1.0 : 0);
    }
}
