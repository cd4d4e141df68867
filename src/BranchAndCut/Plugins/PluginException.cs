namespace BranchAndCut.Plugins;

/// <summary>Names the plug-in in which an error arose. It ends the search and becomes <see cref="SearchResult.Failure"/>.</summary>
internal sealed class PluginException(IPlugin plugin, Exception cause)
    : Exception($"plug-in '{plugin.Name}' ({plugin.GetType().FullName}) failed: {cause.Message}", cause)
{
    public static bool Blames(Exception error, Func<bool> shouldStop) =>
        error is not (PluginException or InvalidInputException)
        && !(error is OperationCanceledException && shouldStop());
}
