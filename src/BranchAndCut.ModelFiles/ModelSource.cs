using System.IO.Compression;
using BranchAndCut.Modeling;
using BranchAndCut.Search;

namespace BranchAndCut.ModelFiles;

/// <summary>Opens a model's file, packed or not, and hands it to the reader of its format.</summary>
internal static class ModelSource
{
    private const int MaxBytes = 1000 << 20,
        MaxPackedRatio = 200,
        FreelyUnpacked = 32 << 20;

    public static bool IsModelPath(string path) => FormatOf(path) is ".mps" or ".lp";

    public static Model ReadModel(string path) =>
        Read(path, draft => draft.ToModel(role => role != RowRole.UserCut), default);

    public static Problem ReadProblem(string path, Action<string> warn, CancellationToken cancellation) =>
        Read(
            path,
            draft =>
            {
                var problem = new Problem(draft.ToModel(role => role == RowRole.Plain));
                foreach (
                    var (role, name) in new[] { (RowRole.Lazy, "lazy-constraints"), (RowRole.UserCut, "user-cuts") }
                )
                {
                    if (!draft.Rows.Exists(row => row.Role == role))
                        continue;
                    var rows = draft.ToModel(other => other == role).Rows;
                    problem.Plugins.Add(() => new ListedRows(name, role == RowRole.Lazy, rows));
                }
                draft.Warnings.ForEach(warning => warn($"{path}: {warning}"));
                return problem;
            },
            cancellation
        );

    private static bool IsPacked(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    private static string FormatOf(string path) =>
        Path.GetExtension(IsPacked(path) ? path[..^3] : path).ToLowerInvariant();

    private static T Read<T>(string path, Func<ModelDraft, T> finish, CancellationToken cancellation)
    {
        try
        {
            string text = ReadText(path, cancellation);
            Action poll = cancellation.ThrowIfCancellationRequested;
            var draft = FormatOf(path) == ".lp" ? LpReader.Read(text, poll) : MpsReader.Read(text, poll);
            return draft.Columns.Count > 0
                ? finish(draft)
                : throw new InvalidInputException($"{path}: this is not a valid model, as it has no column");
        }
        catch (ModelSyntaxException error)
        {
            throw new InvalidInputException($"{path}: line {error.Line}: {error.Message}");
        }
        catch (Exception error) when (error is IOException or InvalidDataException or UnauthorizedAccessException)
        {
            throw new InvalidInputException($"{path}: cannot be read: {error.Message}");
        }
    }

    private static string ReadText(string path, CancellationToken cancellation)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        using Stream source = IsPacked(path) ? new GZipStream(file, CompressionMode.Decompress) : file;
        // Real models pack about tenfold, so a far higher ratio is refused before it fills the memory.
        long limit =
            IsPacked(path) && file.CanSeek
                ? Math.Clamp(MaxPackedRatio * file.Length, FreelyUnpacked, MaxBytes)
                : MaxBytes;
        using var bytes = new MemoryStream();
        var buffer = new byte[1 << 16];
        for (int read = source.Read(buffer); read > 0; read = source.Read(buffer))
        {
            if (bytes.Length > 0)
                cancellation.ThrowIfCancellationRequested();
            if (bytes.Length + read > limit)
                throw new InvalidInputException(
                    $"{path}: the model{(IsPacked(path) ? ", unpacked," : "")} is larger than the limit of {limit >> 20} MB"
                );
            bytes.Write(buffer, 0, read);
        }
        return TextDecoder.Decode(bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
    }
}
