using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Cuts;

namespace BranchAndCut.Crude.Planning;

/// <summary>An instance and its settings, resolved once into what to build and in which modes.</summary>
internal sealed class Plan
{
    /// <summary>It also answers to "quick-bound", whose place it took.</summary>
    public const string CoarseSearch = "coarse-search";

    /// <summary>A part of annealing that can be disabled by itself.</summary>
    public const string WindowTrees = "window-trees";

    /// <summary>The step after the search that picks the tidiest of equally cheap schedules.</summary>
    public const string Tidying = "tidying";

    /// <summary>The one general family that is on by default.</summary>
    public const string RoundingCuts = "mir";

    private const string ChangeoverFamily = "changeover";
    private const string MixingFamily = "mixing";

    /// <summary>What may be disabled, but is neither a plugin nor a technique of the engine.</summary>
    private static readonly string[] OwnTechniques =
    [
        .. Reformulations.All.Select(each => each.Name),
        WindowTrees,
        Tidying,
    ];

    private readonly List<(string Name, string Object, string Reason)> objections = [];
    private readonly bool isStrong;

    /// <param name="network">The plant.</param>
    /// <param name="settings">The settings.</param>
    /// <param name="catalog">The families to choose from.</param>
    /// <param name="fields">Other declarations than <see cref="Shapes.Plant"/>, to try a rule that does not exist.</param>
    public Plan(Network network, CrudeSettings settings, IReadOnlyList<FamilyInfo> catalog, Shape? fields = null)
    {
        Network = network;
        Settings = settings;
        Blending = settings.BlendingFor(network.Instance);
        Stability = Stability.Of(network, settings.Start, settings.ChangeCost);
        List<Rule> added = settings.FreezeUntil > 0 ? [Rule.FrozenPast] : [];
        if (Stability is not null)
            added.Add(Rule.ChangeCost);
        Rules = new RulesInForce(network, fields ?? Shapes.Plant, added);
        isStrong = settings.Formulation == Formulation.Strong;
        if (!isStrong && network.Instance.Units.FirstOrDefault(unit => unit.MaxTanks > 1) is { } shared)
        {
            throw new InvalidInputException(
                $"formulation: {Words.Of(settings.Formulation)} counts changeovers by pairs of tanks, so it cannot state rule 14's several tanks a unit, as {shared.Name} has; use strong"
            );
        }

        var modes = new Dictionary<string, FamilySettings>(settings.Families);
        foreach (var info in catalog)
            Resolve(info, modes);
        if (isStrong)
            modes[RoundingCuts] = (modes.GetValueOrDefault(RoundingCuts) ?? new()) with
            {
                Mode = modes.GetValueOrDefault(RoundingCuts)?.Mode ?? SeparationMode.Root,
            };
        ForEngine = settings with
        {
            Families = modes,
            Disabled =
            [
                .. settings.Disabled.Except(OwnTechniques).Select(name => name == "quick-bound" ? CoarseSearch : name),
            ],
        };
    }

    public Network Network { get; }
    public CrudeSettings Settings { get; }
    public Blending Blending { get; }
    public RulesInForce Rules { get; }
    public Stability? Stability { get; }

    /// <summary>The families that the model has, off or not.</summary>
    public List<FamilyInfo> Families { get; } = [];

    /// <summary>The settings with every family's mode decided, and without <see cref="OwnTechniques"/>.</summary>
    public CrudeSettings ForEngine { get; }

    /// <summary>
    /// Whether vessels have steps in place of first and last periods, and tanks have exact restarts.
    /// </summary>
    public bool HasStepsAndRestarts => isStrong;

    /// <summary>Whether the changeover columns include "stays", which makes them a flow.</summary>
    public bool HasStays => Settings.Formulation != Formulation.Orig;

    /// <summary>Whether qualities follow rule 10 to the letter, rather than any relaxation of true mixing.</summary>
    public bool IsLiteral => Blending == Blending.Linear && Network.Instance.Format == 1;

    /// <summary>Whether the model has columns on which to split the blends.</summary>
    public bool SplitsBlends => Families.Exists(info => info.Name == MixingFamily);

    public bool BranchesOnCounts => Wants(Reformulations.Counts);

    public List<SwitchedOff> SwitchedOff =>
        [
            .. objections
                .GroupBy(entry => (entry.Name, entry.Reason), entry => entry.Object)
                .Select(same => new SwitchedOff(same.Key.Name, [.. same], same.Key.Reason)),
        ];

    public bool Applies(Reformulation reformulation, string name) =>
        Wants(reformulation) && Allows(reformulation.Name, reformulation.Premises, name);

    /// <summary>Tests premises at an object, and notes why they fail.</summary>
    public bool Allows(string what, Premises? premises, string name)
    {
        if (premises?.ObjectionTo(Rules.At(name)) is not { } reason)
            return true;
        if (ForEngine.Families.GetValueOrDefault(what)?.Mode == SeparationMode.Off)
            return false;
        lock (objections)
        {
            if (!objections.Contains((what, name, reason)))
                objections.Add((what, name, reason));
        }
        return false;
    }

    private bool Wants(Reformulation reformulation) =>
        isStrong
        && !Settings.Disabled.Contains(reformulation.Name)
        && Settings.Families.GetValueOrDefault(reformulation.Name)?.Mode != SeparationMode.Off;

    private void Resolve(FamilyInfo info, Dictionary<string, FamilySettings> modes)
    {
        var given = modes.GetValueOrDefault(info.Name);
        if (info.NeedsStrong && !isStrong && given is not null && given.Mode != SeparationMode.Off)
            throw new InvalidInputException($"family: '{info.Name}' needs the strong formulation");
        bool isOfUse =
            (isStrong || !info.NeedsStrong)
            && (info.OnlyWith is not { } rule || Rules.IsAnywhere(rule))
            && !(info.NeedsBlends && IsLiteral)
            && (info.Name != MixingFamily || Blending == Blending.Exact);
        if (!isOfUse)
        {
            modes.Remove(info.Name);
            return;
        }
        Families.Add(info);
        modes[info.Name] = (given ?? new()) with { Mode = given?.Mode ?? DefaultMode(info) };
    }

    private SeparationMode DefaultMode(FamilyInfo info)
    {
        // Waiting spares ORIG hardly any rows, and leaves it wider gaps: see docs/study.md.
        if (info.Name == ChangeoverFamily && Settings.Formulation == Formulation.Orig)
            return Settings.Separation ?? SeparationMode.Static;
        var own =
            info.Kind != FamilyKind.PaperCut ? info.Mode
            : isStrong ? SeparationMode.Root
            : Settings.Formulation == Formulation.Su ? SeparationMode.Dynamic
            : SeparationMode.Off;
        return own == SeparationMode.Off ? own
            : info.IsPlainRule && !isStrong ? SeparationMode.Static
            : Settings.Separation ?? own;
    }
}
