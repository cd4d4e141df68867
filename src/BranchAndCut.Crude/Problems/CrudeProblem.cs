using BranchAndCut.Crude.Families;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Cuts;
using BranchAndCut.ModelFiles;
using BranchAndCut.Modeling;
using BranchAndCut.Search;

namespace BranchAndCut.Crude.Problems;

/// <summary>Joins a model and our families into a problem for the engine.</summary>
internal static class CrudeProblem
{
    public static CrudeModel ModelOf(
        Instance instance,
        CrudeSettings settings,
        Func<bool> shouldStop,
        bool scaled = true
    ) =>
        ModelSize.Columns(instance) > ModelSize.MostBuilt
            ? throw new InvalidInputException(
                Invariant($"{instance.Name}: periods: {ModelSize.TooLarge(instance, ModelSize.MostBuilt)}")
            )
            : new(new Plan(new Network(instance), settings, FamilyCatalog.All), shouldStop, scaled);

    public static Problem Of(CrudeModel crude)
    {
        // No cost but a margin or a volume cost is negative, though an LP that still lacks defining rows can be.
        double bestMargin = crude.Instance.Crudes.Select(grade => grade.Margin).Append(0).Max();
        double rebates = crude.Lines.Sum(terms =>
            Math.Min(0, terms.Line.VolumeCost) * crude.Network.Sizes.TopRate(terms.Index) * crude.Periods
        );
        var problem = new Problem(crude.Model)
        {
            GeneralCuts = SeparationMode.Off,
            KnownBound = rebates - bestMargin * crude.Network.Sizes.TotalCrude,
        };
        foreach (var info in crude.Plan.Families)
            problem.Plugins.Add(() => FamilyCatalog.Make(info.Name, crude));
        return problem;
    }

    /// <summary>
    /// The equations of true mixing, for a file: content = blend·level, and amount = blend·flow.
    /// </summary>
    public static List<ProductRow> ProductsOf(CrudeModel crude)
    {
        var rows = new List<ProductRow>();
        foreach (var track in crude.Tracks.Where(track => track.BlendColumns.Count > 0))
        {
            for (int t = 1; t <= crude.Periods; t++)
            {
                var blend = Expression.Of(track.BlendColumns[t]);
                rows.Add(new("mixing", track.Content[t], blend, track.Stock.Level[t]));
                foreach (var (amount, outlet) in track.Amounts.Zip(track.Stock.Outlets))
                {
                    if (!outlet.Flow[t].Terms.IsEmpty)
                        rows.Add(new("mixing", amount[t], blend, outlet.Flow[t]));
                }
            }
        }
        return rows;
    }
}
