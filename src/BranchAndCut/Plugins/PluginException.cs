using BranchAndCut.Search;

namespace BranchAndCut.Plugins;

/// <summary>
/// Names the plug-in in which an error arose. It ends the search and becomes <see cref="SearchResult.Failure"/>.
/// </summary>
internal sealed class PluginException(IPlugin plugin, Exception cause)
    : Exception(
        $"plug-in '{plugin.Name}' ({plugin.GetType().FullName}) failed: {cause.Message}{SourceLine(cause)}",
        cause
    )
{
    public static bool Blames(Exception error, Func<bool> shouldStop) =>
        error is not (PluginException or InvalidInputException)
        && !(error is OperationCanceledException && shouldStop());

    /// <summary>
    /// The innermost line outside the engine, which is known if the plug-in's symbols lie beside it.
    /// </summary>
    private static string SourceLine(Exception cause)
    {
        var frame = new System.Diagnostics.StackTrace(cause, fNeedFileInfo: true)
            .GetFrames()
            .FirstOrDefault(frame =>
                frame.GetFileName() is not null
                && frame.GetMethod()?.DeclaringType?.Assembly != typeof(PluginException).Assembly
            );
        return frame is null ? "" : Invariant($" ({frame.GetFileName()}, line {frame.GetFileLineNumber()})");
    }
}
