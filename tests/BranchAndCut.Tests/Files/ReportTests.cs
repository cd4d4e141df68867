using BranchAndCut.Crude;
using BranchAndCut.Crude.Plants;
using Microsoft.Playwright;

namespace BranchAndCut.Tests.Files;

public class ReportTests
{
    [FactWith("chromium")]
    public async Task ThePagesWorkOfflineAndShowNamesAsText()
    {
        using var scratch = new Scratch();
        string plant = PlantWithHostileNames(scratch);
        Shell.Ok("solve", plant, "--output", scratch["plan.json"], "--output", scratch["plan.html"]);
        Shell.Ok(
            "compare",
            Repo.PathOf("lee-1"),
            "--variant",
            "<b>=",
            "--variant",
            "su=--formulation su",
            "--output",
            scratch.Folder
        );

        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = Programs.Find("chromium"),
                Args = ["--disable-background-networking", "--disable-component-update", "--disable-quic"],
            }
        );
        var page = await (await browser.NewContextAsync(new() { Offline = true })).NewPageAsync();
        var requests = new List<string>();
        page.Request += (_, request) => requests.Add(request.Url);
        foreach (string file in (string[])["report.html", "plan.html"])
        {
            await page.GotoAsync(new Uri(scratch[file]).AbsoluteUri);
            Assert.Equal(0, await page.Locator("b, script").CountAsync());
            Assert.Contains("<b>", await page.InnerTextAsync("body"), StringComparison.Ordinal);
            Assert.True(
                await page.EvaluateAsync<bool>(
                    "document.images.length > 2 && [...document.images].every(image => image.naturalWidth > 0)"
                )
            );
        }
        Assert.Equal(2, requests.Count(url => !url.StartsWith("data:", StringComparison.Ordinal)));
        Assert.Equal(
            ["Schedule", "Shifts", "Units", "Tank levels", "Qualities under true mixing", "Operations", "Search"],
            await page.Locator("h2").AllInnerTextsAsync()
        );
        Assert.Equal(
            Operations.Of(ResultFile.LoadSchedule(scratch["plan.json"])).Count,
            await page.Locator("table:not(.shifts) tbody tr").CountAsync()
        );

        // The printable width of A4.
        await page.SetViewportSizeAsync(700, 1000);
        await page.EmulateMediaAsync(new() { Media = Media.Print });
        Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= 700"));
    }

    internal static string PlantWithHostileNames(Scratch scratch) =>
        scratch.Write(
            "plant.json",
            File.ReadAllText(Repo.PathOf("lee-3"))
                .Replace("\"C1\"", "\"=1+1\"", StringComparison.Ordinal)
                .Replace("\"C2\"", "\"<b>\"", StringComparison.Ordinal)
                .Replace("\"S1\"", "\"\\\"><script>\"", StringComparison.Ordinal)
                .Replace("\"V1\"", "\"[red]\\u001b[2J\"", StringComparison.Ordinal)
        );
}
