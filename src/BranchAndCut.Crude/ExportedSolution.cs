using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.ModelFiles;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude;

/// <summary>Turns another solver's solution of a plant's exported model into a schedule.</summary>
internal static class ExportedSolution
{
    /// <summary>Wide enough for solvers that print six digits. The verifier has the last word.</summary>
    private const double Tolerance = 1e-4;

    private const string Advice =
        "; give the --formulation, --blending and --disable with which the model was exported";

    public static Schedule Load(string path, Instance instance, CrudeSettings settings)
    {
        // As in an export, the blending is linear unless it is named.
        var exported = settings with
        {
            Blending = settings.Blending,
            Start = null,
            FreezeUntil = 0,
            ChangeCost = 0,
            SpecMargins = new Dictionary<string, double>(),
        };
        var crude = CrudeSolver.ModelOf(instance, exported, scaled: false);
        double[] printed = SolutionText.Read(TextFile.Read(path), path, crude.Model, Advice),
            point = [.. crude.Model.Columns.Zip(printed, NearestAllowed)];
        return FlawOf(crude.Model, printed, point) is { } flaw
            ? throw new InvalidInputException($"{path}: this is no solution of the plant's model, as {flaw}{Advice}")
            : ScheduleReader.Read(crude, point);
    }

    private static double NearestAllowed(Column column, double value) =>
        Math.Clamp(column.IsInteger ? Math.Round(value) : value, column.Lower, Math.Max(column.Lower, column.Upper));

    private static string? FlawOf(Model model, double[] printed, double[] point)
    {
        foreach (var (index, column) in model.Columns.Index())
        {
            if (Math.Abs(point[index] - printed[index]) > Tolerance * Math.Max(1, Math.Abs(point[index])))
                return Invariant($"{column.Name} cannot be {printed[index]}");
        }
        double Size(Row row) => row.Terms.ToArray().Sum(term => Math.Abs(term.Coefficient * point[term.Column]));
        return
            model.Rows.FirstOrDefault(row => row.ViolationAt(point) > Tolerance * Math.Max(1, Size(row))) is { } broken
            ? $"it breaks a row '{broken.Name}'"
            : null;
    }
}
