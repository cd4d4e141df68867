using BranchAndCut.Crude.Files;

namespace BranchAndCut.Workbooks;

/// <summary>2.5% is read as 0.025, which is a slip where other figures of the same kind are plain numbers.</summary>
internal sealed class PercentCells(Faults faults)
{
    private readonly List<(string? Key, double Value, bool IsPercent, string Place)> cells = [];

    public void Note(ColumnLayout column, double value, bool isPercent, string place)
    {
        if (value != 0)
            cells.Add((column.Path is ["quality" or "spec", var key, ..] ? key : null, value, isPercent, place));
    }

    /// <summary>A crude's share runs from 0 to 1 either way, so only components are compared.</summary>
    public void Warn(List<string> components)
    {
        foreach (
            var kind in cells.GroupBy(cell => cell.Key).Where(kind => kind.Key is null || components.Contains(kind.Key))
        )
        {
            var byForm = kind.ToLookup(cell => cell.IsPercent);
            if (!byForm.Contains(true) || !byForm.Contains(false))
                continue;
            var (percent, plain) = (byForm[true].First(), byForm[false].First());
            faults.WarnAt(
                percent.Place,
                Invariant($"this is a percentage, and is read as {percent.Value}")
                    + (
                        kind.Key is null
                            ? ""
                            : Invariant($", but {kind.Key} is the plain number {plain.Value} in {plain.Place}")
                    )
                    + (
                        byForm[true].Count() > 1
                            ? Invariant($"; {byForm[true].Count()} such cells are percentages")
                            : ""
                    )
            );
        }
    }
}
