using BranchAndCut.Branching;
using BranchAndCut.Cuts;
using BranchAndCut.Cuts.General;
using BranchAndCut.Heuristics;
using BranchAndCut.Modeling;
using BranchAndCut.Search;
using BranchAndCut.Settings;

namespace BranchAndCut.Hosting;

/// <summary>One worker's plug-ins: the built-in ones and the problem's, chosen by the settings.</summary>
internal sealed class PluginSet
{
    private readonly List<IPlugin> all;

    public PluginSet(Problem problem, SearchSettings settings)
    {
        // The last rule of each kind is the default.
        all =
        [
            ScoreSelector.MostViolated(),
            ScoreSelector.Efficacy(),
            ScoreSelector.Random(),
            new LookAheadSelector(),
            ScoreSelector.Hybrid(),
            ReliabilityBranching.PseudocostOnly(),
            ReliabilityBranching.Default(),
            new DepthFirst(),
            new BestBound(plunges: false),
            new BestBound(plunges: true),
        ];
        foreach (var make in problem.Plugins)
            all.Add(make());
        HandlesWholePoints = all.Exists(plugin =>
            plugin is IHeuristic or IOpeningHeuristic or IRecurringHeuristic or ISolutionRepair or INonlinearSeparator
        );
        if (problem.Start is { } start)
            all.Add(new StartCompletion(start));
        // Propagation guides rounding only where all rows are there from the start.
        if (!all.Exists(plugin => plugin is ISeparator { DefinesModel: true }))
            all.Add(new Rounding());
        all.AddRange([new Diving(), new Rins()]);
        all.AddRange([
            new GomoryCuts(problem.GeneralCuts),
            new RoundingCuts(problem.GeneralCuts),
            new FlowCoverCuts(problem.GeneralCuts),
            new ImpliedBoundCuts(problem.GeneralCuts),
            new KnapsackCoverCuts(problem.GeneralCuts),
            new CliqueCuts(problem.GeneralCuts),
            new ZeroHalfCuts(problem.GeneralCuts),
        ]);

        var faults = new List<string>();
        Separators = [.. all.OfType<ISeparator>()];
        Heuristics = [.. all.OfType<IHeuristic>().Where(heuristic => settings.Uses(heuristic.Name))];
        Openers = [.. all.OfType<IOpeningHeuristic>().Where(heuristic => settings.Uses(heuristic.Name))];
        Recurring = [.. all.OfType<IRecurringHeuristic>().Where(heuristic => settings.Uses(heuristic.Name))];
        Repairs = [.. all.OfType<ISolutionRepair>()];
        Nonlinear = [.. all.OfType<INonlinearSeparator>()];
        Selector = Choose<ICutSelector>("selection", settings.Selection, faults);
        Branching = Choose<IBranchingRule>("branching", settings.Branching, faults);
        NodeSelector = Choose<INodeSelector>("nodeSelection", settings.NodeSelection, faults);
        CheckNames(settings, faults);
        settings.CheckRanges(faults);
        if (faults.Count > 0)
            throw new InvalidInputException(faults);
    }

    /// <summary>Whether a plug-in of the problem's own counts on a point's having just the model's columns.</summary>
    public bool HandlesWholePoints { get; }

    public ISeparator[] Separators { get; }

    public IHeuristic[] Heuristics { get; }

    public IOpeningHeuristic[] Openers { get; }
    public IRecurringHeuristic[] Recurring { get; }
    public ISolutionRepair[] Repairs { get; }
    public INonlinearSeparator[] Nonlinear { get; }

    public ICutSelector Selector { get; }

    public IBranchingRule Branching { get; }

    public INodeSelector NodeSelector { get; }

    public Family[] ResolveFamilies(SearchSettings settings) =>
        [.. Separators.Select((separator, index) => Resolve(index, separator, settings))];

    private static Family Resolve(int index, ISeparator separator, SearchSettings settings) =>
        new(index, separator.Name, separator.DefinesModel, separator.CanList, separator.Defaults, settings);

    /// <summary>All rows of a family, or those that a point violates.</summary>
    public List<Row> List(Family family, Model model, Func<bool> shouldStop, double[]? point = null)
    {
        var listed = new CutCandidates(Separators.Length, [], new Random(0));
        new SeparationContext(model, listed, shouldStop).Run(
            Separators[family.Index],
            family,
            point ?? new double[model.Columns.Count],
            point is null ? double.NegativeInfinity : Tolerances.Feasibility,
            null,
            0
        );
        var rows = new List<Row>(listed.Count);
        for (int i = 0; i < listed.Count; i++)
            rows.Add(listed.ToRow(i));
        return rows;
    }

    private static string Unknown(string setting, string name, IEnumerable<string> known) =>
        $"{setting}: '{name}' is unknown here; choose from {string.Join(", ", known)}";

    private T Choose<T>(string setting, string? name, List<string> faults)
        where T : class, IPlugin
    {
        var rules = all.OfType<T>().ToList();
        var rule = rules.FindLast(candidate => name is null || candidate.Name == name);
        if (rule is null)
            faults.Add(Unknown(setting, name!, rules.Select(candidate => candidate.Name)));
        return rule ?? rules[^1];
    }

    private void CheckNames(SearchSettings settings, List<string> faults)
    {
        var names = new HashSet<string>();
        foreach (var separator in Separators)
        {
            if (!names.Add(separator.Name))
                faults.Add($"family: two separators are named '{separator.Name}'");
            if (separator.DefinesModel && Resolve(0, separator, settings).Mode == SeparationMode.Off)
                faults.Add($"family: '{separator.Name}' defines the model, so it cannot be off");
        }
        foreach (string name in settings.Families.Keys)
        {
            if (!names.Contains(name))
                faults.Add(Unknown("family", name, names));
        }
        foreach (string name in settings.Disabled)
        {
            var known = Techniques.All.Concat(
                all.Where(plugin => plugin is IHeuristic or IOpeningHeuristic or IRecurringHeuristic)
                    .Select(heuristic => heuristic.Name)
            );
            if (!known.Contains(name))
                faults.Add(Unknown("disable", name, known));
        }
    }
}
