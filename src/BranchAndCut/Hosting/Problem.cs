using BranchAndCut.Cuts;
using BranchAndCut.Hosting;
using BranchAndCut.Modeling;
using BranchAndCut.Plugins;

namespace BranchAndCut.Search;

/// <summary>A model with the plug-ins that solve it.</summary>
/// <param name="model">The columns, the objective and the rows that are always in the LP.</param>
public sealed class Problem(Model model)
{
    /// <summary>The model.</summary>
    public Model Model => model;

    /// <summary>
    /// Makers of plug-ins of any kind, called for each worker and again for each neighbourhood that a heuristic
    /// searches.
    /// A selection rule, branching rule or node selector
    /// added here replaces the built-in one, unless the settings name another.
    /// </summary>
    public IList<Func<IPlugin>> Plugins { get; } = [];

    /// <summary>The default mode of the general cuts.</summary>
    public SeparationMode GeneralCuts { get; set; } = SeparationMode.Root;

    /// <summary>
    /// An objective value that no solution beats. It is the search's bound until an LP gives a better one.
    /// </summary>
    public double? KnownBound { get; set; }

    /// <summary>
    /// A solution to start from. If it is valid, it is the incumbent before the first LP. If not, its integer values
    /// are tried.
    /// </summary>
    public IReadOnlyList<double>? Start { get; set; }

    /// <summary>A solution to audit: the search stops at the first step that wrongly removes it.</summary>
    public IReadOnlyList<double>? KnownSolution { get; set; }

    /// <summary>The model with all rows of every family that is not off and can be listed.</summary>
    public Model ToStaticModel(SearchSettings settings)
    {
        using var locked = model.Lock();
        var plugins = new PluginSet(this, settings);
        var families = plugins.ResolveFamilies(settings);
        var rows = new List<Row>();
        try
        {
            foreach (var family in families)
            {
                if (family.CanList && family.Mode != SeparationMode.Off)
                    rows.AddRange(plugins.List(family, model, () => false));
            }
        }
        catch (PluginException error)
        {
            throw new InvalidInputException(error.Message);
        }
        return model.With(rows, keepObjective: true);
    }
}
