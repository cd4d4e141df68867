using BranchAndCut.ModelFiles;
using BranchAndCut.Modeling;
using BranchAndCut.Search;

namespace BranchAndCut.Highs;

/// <summary>
/// Reads and writes <c>.mps</c> and <c>.lp</c> files. A file is read as it is meant, or refused with its line.
/// </summary>
public static class ModelFile
{
    /// <summary>Whether the name ends in <c>.mps</c> or <c>.lp</c>, with or without <c>.gz</c>.</summary>
    public static bool IsModelPath(string path) => ModelSource.IsModelPath(path);

    /// <summary>Reads a model. Lazy constraints become plain rows, and user cuts are left out.</summary>
    /// <exception cref="InvalidInputException">The file is broken, or uses something that the engine cannot
    /// solve.</exception>
    public static Model Read(string path) => ModelSource.ReadModel(path);

    /// <summary>
    /// Reads a model, with its sections of lazy constraints and user cuts as the families <c>lazy-constraints</c> and
    /// <c>user-cuts</c>.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="warn">Is told where other solvers would read the file differently.</param>
    /// <param name="cancellation">Ends the reading with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">The file is broken, or uses something that the engine cannot
    /// solve.</exception>
    public static Problem ReadProblem(string path, Action<string> warn, CancellationToken cancellation) =>
        ModelSource.ReadProblem(path, warn, cancellation);

    /// <summary>
    /// Writes a model, as LP if <paramref name="asLp"/> and else as free MPS. It reads back as the same model.
    /// </summary>
    public static void Write(Model model, Stream output, bool asLp) =>
        new ModelText(model, asLp, [], []).WriteTo(output);
}
