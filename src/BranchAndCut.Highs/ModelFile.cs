using System.IO.Compression;
using System.Text;
using static BranchAndCut.Highs.HighsLibrary;
using static BranchAndCut.Highs.Native;

namespace BranchAndCut.Highs;

/// <summary>Reads and writes <c>.mps</c> and <c>.lp</c> files through HiGHS.</summary>
public static class ModelFile
{
    private const long MaxBytes = 1L << 30;

    /// <summary>Whether the name ends in <c>.mps</c> or <c>.lp</c>, with or without <c>.gz</c>.</summary>
    public static bool IsModelPath(string path) => FormatOf(path) is ".mps" or ".lp";

    /// <summary>Reads a model.</summary>
    /// <exception cref="InvalidInputException">The file is broken, or uses something that the engine cannot solve.</exception>
    public static Model Read(string path) =>
        InScratchFolder(folder =>
        {
            // HiGHS picks its reader by a lower-case ending, and this build has no zlib.
            string plain = Path.Combine(folder, "model" + FormatOf(path));
            int longestLine;
            try
            {
                Unpack(path, plain);
                longestLine = UnsupportedSections.Refuse(path, File.ReadLines(plain), FormatOf(path) == ".mps");
            }
            catch (Exception error) when (error is IOException or InvalidDataException or UnauthorizedAccessException)
            {
                throw new InvalidInputException($"{path}: cannot be read: {error.Message}");
            }
            using var lp = (HighsLp)HighsLp.Create();
            if (Highs_readModel(lp.Handle, plain) == Error || Highs_getNumCol(lp.Handle) == 0)
                throw new InvalidInputException(
                    $"{path}: this is not a valid {FormatOf(path)} model with at least one column"
                );
            if (Highs_getHessianNumNz(lp.Handle) > 0)
                throw new InvalidInputException($"{path}: quadratic terms are not supported");
            return Extract(lp.Handle, path, longestLine);
        });

    /// <summary>Writes a model, as LP if <paramref name="asLp"/> and else as MPS. Column names must suit the format.</summary>
    public static void Write(Model model, Stream output, bool asLp) =>
        InScratchFolder(folder =>
        {
            using var lp = (HighsLp)HighsLp.Create();
            var columns = model.Columns;
            lp.Load(
                [.. model.Costs],
                [.. columns.Select(column => column.Lower)],
                [.. columns.Select(column => column.Upper)]
            );
            lp.AddRows([.. model.Rows]);
            Check(Highs_changeObjectiveOffset(lp.Handle, model.CostOffset));
            Check(Highs_changeObjectiveSense(lp.Handle, model.Maximizes ? Maximize : Minimize));
            Check(
                Highs_changeColsIntegralityByRange(
                    lp.Handle,
                    0,
                    columns.Count - 1,
                    [.. columns.Select(column => column.IsInteger ? 1 : 0)]
                )
            );
            for (int i = 0; i < columns.Count; i++)
                Check(Highs_passColName(lp.Handle, i, columns[i].Name));
            for (int i = 0; i < model.Rows.Count; i++)
                Check(
                    Highs_passRowName(
                        lp.Handle,
                        i,
                        Invariant(
                            $"r{i}_{string.Concat(model.Rows[i].Name.Select(c => char.IsAsciiLetterOrDigit(c) ? c : '_'))}"
                        )
                    )
                );
            string file = Path.Combine(folder, asLp ? "model.lp" : "model.mps");
            // HiGHS does not notice a full disk, but the missing last line shows it.
            if (
                Highs_writeModel(lp.Handle, file) == Error
                || File.ReadLines(file).LastOrDefault(line => line.Length > 0)?.Trim() is not ("ENDATA" or "end")
            )
                throw new IOException($"HiGHS could not write the model in {Path.GetTempPath()}");
            using var written = File.OpenRead(file);
            written.CopyTo(output);
            return model;
        });

    private static bool IsPacked(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    private static string FormatOf(string path) =>
        Path.GetExtension(IsPacked(path) ? path[..^3] : path).ToLowerInvariant();

    private static Model InScratchFolder(Func<string, Model> work)
    {
        var folder = Directory.CreateTempSubdirectory("crudecut-");
        try
        {
            return work(folder.FullName);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Also turns a byte-order mark or UTF-16 into the plain text that HiGHS expects.</summary>
    private static void Unpack(string path, string plain)
    {
        using var file = File.OpenRead(path);
        using var source = new StreamReader(IsPacked(path) ? new GZipStream(file, CompressionMode.Decompress) : file);
        using var target = new StreamWriter(plain);
        var buffer = new char[1 << 16];
        for (long total = 0, read; (read = source.Read(buffer)) > 0; )
        {
            if ((total += read) > MaxBytes)
                throw new InvalidInputException($"{path}: the model is larger than the limit of 1 GB");
            target.Write(buffer, 0, (int)read);
        }
    }

    private static Model Extract(nint highs, string path, int longestLine)
    {
        int columns = Highs_getNumCol(highs),
            rows = Highs_getNumRow(highs),
            nonzeros = Highs_getNumNz(highs);
        double[] costs = new double[columns],
            lower = new double[columns],
            upper = new double[columns];
        double[] rowLower = new double[rows],
            rowUpper = new double[rows],
            values = new double[nonzeros];
        int[] starts = new int[rows + 1],
            indices = new int[nonzeros],
            kinds = new int[columns];
        Check(
            Highs_getLp(
                highs,
                RowWise,
                out _,
                out _,
                out _,
                out int sense,
                out double offset,
                costs,
                lower,
                upper,
                rowLower,
                rowUpper,
                starts,
                indices,
                values,
                kinds
            )
        );
        starts[rows] = nonzeros;

        var model = new Model { Maximizes = sense == Maximize };
        model.AddCost(offset);
        var buffer = new byte[4 * longestLine + 1024];
        try
        {
            for (int i = 0; i < columns; i++)
            {
                string name =
                    Highs_getColName(highs, i, buffer) == Error
                        ? Invariant($"c{i}")
                        : Encoding.UTF8.GetString(buffer, 0, Array.IndexOf(buffer, (byte)0));
                if (kinds[i] is 2 or 3)
                    throw new InvalidInputException(
                        $"{path}: column {name}: semi-continuous and semi-integer columns are not supported"
                    );
                if (!double.IsFinite(costs[i]) || !double.IsFinite(offset))
                    throw new InvalidInputException($"{path}: column {name}: the objective is not finite");
                model.AddCost(costs[i] * model.AddColumn(new(name, lower[i], upper[i], kinds[i] == 1)));
            }
            for (int i = 0; i < rows; i++)
                model.AddRow(
                    "row",
                    rowLower[i],
                    Expression.Sum(
                        Enumerable
                            .Range(starts[i], starts[i + 1] - starts[i])
                            .Select(k => values[k] * Expression.Of(indices[k]))
                    ),
                    rowUpper[i]
                );
        }
        catch (ArgumentException error)
        {
            throw new InvalidInputException($"{path}: {error.Message}");
        }
        return model;
    }
}
