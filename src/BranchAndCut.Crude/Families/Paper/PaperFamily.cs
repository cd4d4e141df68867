using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;

namespace BranchAndCut.Crude.Families.Paper;

/// <summary>
/// What the cuts of Cortez and Pessoa, "Otimização da programação do suprimento de petróleo de terminais
/// aquaviários para refinarias", have in common. V0 is a tank's initial stock, DM its demand, Fmax its top feed
/// rate and G(t) its feed up to t.
/// </summary>
internal abstract class PaperFamily(CrudeModel crude, FamilyInfo info) : TankFamily(crude, info)
{
    /// <summary>A quotient this near a whole number is taken for it.</summary>
    private const double Rounding = 1e-9;

    /// <summary>
    /// Sending elsewhere only leaves less to feed, and with several units at once Fmax is their sum and su(t) only
    /// grows.
    /// </summary>
    protected static Premises OnExactDemand(params Rule[] clearedAgainst) =>
        new(
            [Rule.Levels, Rule.NoSendWhileReceiving, Rule.FeedRates, Rule.ExactDemand],
            [.. Premises.RestrictionsAndFreedoms, .. clearedAgainst]
        );

    /// <summary>
    /// L(q) = T + 1 − ⌊(q − V0)/Fmax⌋: the last period in which the tank can first restart and still deliver q in
    /// all.
    /// </summary>
    protected int LatestRestart(TankTerms tank, double volume) =>
        (int)Math.Max(0, Periods + 1 - Math.Floor((volume - tank.Initial) / tank.MaxFeed + Rounding));
}
