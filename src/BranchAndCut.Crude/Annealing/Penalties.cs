using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing;

/// <summary>
/// The price of each kind of miss. It rises while the outline misses that kind and falls while it does not, so the
/// search runs along the edge of what is valid.
/// </summary>
/// <param name="parameters">The limits and steps.</param>
/// <param name="unit">A typical cost over a period's feed.</param>
internal sealed class Penalties(AnnealingParameters parameters, double unit)
{
    /// <summary>The kinds that are rules.</summary>
    private const int Rules = (int)Strain.Pace;

    private readonly double[] prices = new double[Frame.Strains];
    private double most;

    /// <summary>Whether not all limits can be met, so that prices stay fixed, by how hard each is to bend.</summary>
    public bool Bends { get; set; }

    public bool IsStrict { get; private set; }

    public ReadOnlySpan<double> Prices => prices;

    /// <summary>How far an outline is from valid.</summary>
    public static double MissOf(ReadOnlySpan<double> strained)
    {
        double sum = 0;
        for (int kind = 0; kind < Rules; kind++)
            sum += Stiffness((Strain)kind) * strained[kind];
        return sum;
    }

    /// <summary>Sets the prices high if nothing but validity counts, and else midway.</summary>
    public void Reset(bool isStrict, bool keepsPure = false)
    {
        IsStrict = isStrict;
        most = isStrict ? parameters.StrictPenalty : parameters.MostPenalty;
        double price = isStrict ? most : Math.Sqrt(parameters.LeastPenalty * parameters.MostPenalty);
        for (int kind = 0; kind < Rules; kind++)
            prices[kind] = unit * price * (Bends ? Stiffness((Strain)kind) : 1);
        prices[(int)Strain.Pace] = unit * parameters.Pace;
        prices[(int)Strain.Mixing] = keepsPure ? unit * parameters.Purity : 0;
    }

    public void Steer(ReadOnlySpan<double> strained)
    {
        double fall = Math.Pow(parameters.PenaltyStep, 1 - 1 / parameters.ValidShare);
        for (int kind = 0; kind < Rules && !Bends; kind++)
            prices[kind] = Math.Clamp(
                prices[kind] * (strained[kind] > 0 ? parameters.PenaltyStep : fall),
                parameters.LeastPenalty * unit,
                most * unit
            );
    }

    /// <summary>Specs, rates, demands, deadlines and targets can be talked about. A pipe cannot.</summary>
    private static double Stiffness(Strain kind) =>
        kind switch
        {
            Strain.Equipment => 1000,
            Strain.Cargo => 100,
            Strain.Changeovers or Strain.Order or Strain.Lot => 20,
            _ => 1,
        };
}
