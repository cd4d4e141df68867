using ClosedXML.Excel;

namespace BranchAndCut.Tests.Files;

public sealed class RemarkTests : IDisposable
{
    private readonly Scratch scratch = new();

    public RemarkTests()
    {
        Shell.Ok("convert", Repo.Sample("faults/workbooks/small.json"), "--output", Book);
        using var book = new XLWorkbook(Book);
        book.Worksheet("Lines").Row(1).InsertRowsAbove(1);
        Set(
            book,
            "Lines",
            ("A1", "Checked in March"),
            ("G2", "_why"),
            ("G3", "the jetty"),
            ("G5", "relined"),
            ("G12", "ask about C3")
        );
        Set(book, "Plant", ("C1", "Comments"), ("C2", "keep this at 2"));
        book.AddWorksheet("_assays").Cell("B3").Value = 0.35;
        book.Worksheet("_assays").Cell("C3").FormulaA1 = "B3*2";
        book.Save();
    }

    private string Book => scratch["p.xlsx"];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void RemarksGoThroughTablesAndBack()
    {
        Shell
            .Run("convert", Book, "--output", scratch["tables"])
            .Expect(0, "only values are carried over from sheet _assays");
        Shell.Ok("convert", scratch["tables"], "--output", scratch["q.xlsx"]);
        using var book = new XLWorkbook(scratch["q.xlsx"]);
        Assert.Equal(["Marlin S1 the jetty", "S1 C2 relined", "  ask about C3"], LineRemarks(book));
        Assert.Equal("Checked in March", book.Worksheet("Lines").Cell("A1").GetText());
        Assert.Equal("keep this at 2", book.Worksheet("Plant").Cell("C2").GetText());
        Assert.Equal(0.7, book.Worksheet("_assays").Cell("C3").GetDouble());
        Shell.Run("solve", scratch["q.xlsx"]).Expect(0, "objective -1465");
    }

    [Fact]
    public void ARemarkFollowsItsRowThroughARollOrIsNamed()
    {
        Shell.Ok("solve", Book, "--output", scratch["plan.json"]);
        Shell
            .Run("roll", Book, scratch["plan.json"], "--periods", "8", "--output", scratch["q.xlsx"])
            .Expect(0, "sheet Lines, cell G3: the remark 'the jetty' is not carried over");
        using var book = new XLWorkbook(scratch["q.xlsx"]);
        Assert.Equal(["S1 C2 relined", "  ask about C3"], LineRemarks(book));
    }

    [Fact]
    public void JsonSaysWhatItHasNoPlaceFor()
    {
        Shell
            .Run("convert", Repo.Sample("faults/workbooks/notes.xlsx"), "--output", scratch["p.json"])
            .Expect(0, "the column Notes of sheet", "sheet _assays");
        Shell.Ok("init", scratch["commented.json"]);
        Shell.Run("convert", scratch["commented.json"], "--output", scratch["q.json"]).Expect(0, "the comments in");
        Assert.DoesNotContain(
            "warning",
            Shell.Ok("convert", scratch["q.json"], "--output", scratch["r.json"]).Error,
            StringComparison.Ordinal
        );
    }

    private static void Set(XLWorkbook book, string sheet, params (string Cell, string Text)[] cells) =>
        Array.ForEach(cells, entry => book.Worksheet(sheet).Cell(entry.Cell).Value = entry.Text);

    private static IEnumerable<string> LineRemarks(XLWorkbook book) =>
        book.Worksheet("Lines")
            .Search("_why")
            .Single()
            .WorksheetColumn()
            .CellsUsed()
            .Skip(1)
            .Select(cell => $"{cell.WorksheetRow().Cell(1).Value} {cell.WorksheetRow().Cell(2).Value} {cell.Value}");
}
