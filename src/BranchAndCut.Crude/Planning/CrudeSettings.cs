using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Search;

namespace BranchAndCut.Crude;

/// <summary>The search's settings, with the choices of the crude problem.</summary>
public sealed record CrudeSettings : SearchSettings
{
    /// <summary>The model to solve.</summary>
    public Formulation Formulation { get; init; } = Formulation.Strong;

    /// <summary>
    /// Whether a schedule must be on spec under true mixing. Left unset, it is linear for format 1 and exact for
    /// format 2.
    /// </summary>
    public Blending Blending
    {
        get => ChosenBlending ?? Blending.Linear;
        init => ChosenBlending = value;
    }

    /// <summary>An earlier schedule to start from. It need not be feasible any more.</summary>
    public Schedule? Start { get; init; }

    /// <summary>The periods up to this one stay as in <see cref="Start"/>.</summary>
    public int FreezeUntil { get; init; }

    /// <summary>
    /// The charge for each line and period that is open in <see cref="Start"/> and shut in the new schedule, or the
    /// reverse.
    /// </summary>
    public double ChangeCost { get; init; }

    /// <summary>By component: how far inside every spec a new blend must stay. It needs exact blending.</summary>
    public IReadOnlyDictionary<string, double> SpecMargins { get; init; } = new Dictionary<string, double>();

    internal Blending? ChosenBlending { get; init; }

    internal Blending BlendingFor(Instance instance) =>
        ChosenBlending ?? (instance.Format > 1 ? Blending.Exact : Blending.Linear);
}
