namespace BranchAndCut.Search;

/// <summary>A model with the plug-ins that solve it.</summary>
/// <param name="model">The columns, the objective and the rows that are always in the LP.</param>
public sealed class Problem(Model model)
{
    /// <summary>The model.</summary>
    public Model Model => model;

    /// <summary>
    /// Makers of plug-ins of any kind, called once per worker. A selection rule, branching rule or node selector
    /// added here replaces the built-in one, unless the settings name another.
    /// </summary>
    public IList<Func<IPlugin>> Plugins { get; } = [];

    /// <summary>The default mode of the Gomory, rounding, flow cover and implied-bound cuts.</summary>
    public SeparationMode GeneralCuts { get; set; } = SeparationMode.Root;

    /// <summary>An objective value that no solution beats. It is the search's bound until an LP gives a better one.</summary>
    public double? KnownBound { get; set; }

    /// <summary>A solution to audit: the search stops at the first step that wrongly removes it.</summary>
    public IReadOnlyList<double>? KnownSolution { get; set; }

    /// <summary>The model with all rows of every family that is not off and can be listed.</summary>
    public Model ToStaticModel(SearchSettings settings)
    {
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
