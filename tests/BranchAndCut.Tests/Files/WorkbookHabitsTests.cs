using ClosedXML.Excel;

namespace BranchAndCut.Tests.Files;

public class WorkbookHabitsTests
{
    [Fact]
    public void TwoUnitsForOneKindOfFigureGetAWarning() =>
        Solve(book =>
            {
                book.Worksheet("StorageTanks").Search("initial").Last().Value = "initial [m³]";
                book.Worksheet("ChargingTanks").Search("demand").Last().Value = "demand (bbl)";
            })
            .Expect(0, "the unit of volumes is bbl here, but m³ in sheet StorageTanks", "217.667");

    [Fact]
    public void AHiddenRowCountsWithAWarning() =>
        Solve(book => book.Worksheet("Lines").Row(3).Hide())
            .Expect(0, "sheet Lines, row 3: this row is hidden", "217.667");

    [Fact]
    public void AFormulaThatCannotBeComputedIsRefusedByItsCell() =>
        Solve(book => book.Worksheet("Lines").Cell("C2").FormulaA1 = "NOSUCH(1)").Expect(2, "sheet Lines, cell C2");

    [Fact]
    public void AChainOfFormulasIsComputed() =>
        Solve(book =>
            {
                var lines = book.Worksheet("Lines");
                lines.Cell("D2").FormulaA1 = "D3";
                lines.Cell("D3").FormulaA1 = "D4*1";
            })
            .Expect(0, "217.667");

    [Fact]
    public void AWorkbookThatIsOpenOrHasMacrosIsRead()
    {
        using var scratch = new Scratch();
        Shell.Ok("convert", Repo.PathOf("lee-1"), "--output", scratch["p.xlsx"]);
        File.Move(scratch["p.xlsx"], scratch["p.xlsm"]);
        using var held = new FileStream(scratch["p.xlsm"], FileMode.Open, FileAccess.ReadWrite, FileShare.Read);
        Shell.Run("solve", scratch["p.xlsm"]).Expect(0, "217.667");
    }

    [Fact]
    public void LockFilesInAFolderAreSkipped()
    {
        using var scratch = new Scratch();
        Shell.Ok("convert", Repo.PathOf("lee-1"), "--output", scratch["p"]);
        scratch.Write("p/~$Lines.csv", "owner");
        Shell.Run("solve", scratch["p"]).Expect(0, "217.667");
    }

    private static Shell Solve(Action<XLWorkbook> edit)
    {
        using var scratch = new Scratch();
        Shell.Ok("convert", Repo.PathOf("lee-1"), "--output", scratch["p.xlsx"]);
        using (var book = new XLWorkbook(scratch["p.xlsx"]))
        {
            edit(book);
            book.Save();
        }
        return Shell.Run("solve", scratch["p.xlsx"]);
    }
}
