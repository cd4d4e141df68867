namespace BranchAndCut.Crude.Formulations;

/// <summary>The models of the same problem, from the weakest LP to the strongest.</summary>
public enum Formulation
{
    /// <summary>One changeover row for each pair of tanks.</summary>
    Orig,

    /// <summary>Changeovers as a flow between periods.</summary>
    A2,

    /// <summary>A2 with Cortez and Pessoa's start-up and switch-off cuts.</summary>
    Su,

    /// <summary>SU with vessel steps, restarts and stock by state.</summary>
    Strong,
}
