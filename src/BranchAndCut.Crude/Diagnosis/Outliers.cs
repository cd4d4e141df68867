using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Crude.Diagnosis;

/// <summary>
/// Names the figure of an instance that lies furthest from the others of its kind, for when doubles cannot settle
/// it.
/// </summary>
internal static class Outliers
{
    public static string Describe(Instance instance)
    {
        var figures = new List<(bool IsCost, double Value, string Name)>();
        foreach (var list in Shapes.Plant.Fields.Where(field => field.Items is not null))
        {
            foreach (object owner in (IEnumerable<object>)list.Get(instance)!)
            {
                foreach (var field in list.Items!.Fields)
                {
                    bool isCost =
                        field.Name.EndsWith("cost", StringComparison.OrdinalIgnoreCase) || field.Name == "margin";
                    double value = field.Get(owner) switch
                    {
                        double number => Math.Abs(number),
                        VolumeRange range => range.Min,
                        _ => 0,
                    };
                    if (value > 0)
                        figures.Add((isCost, value, $"{field.Name} of {list.Items.Describe(owner)}"));
                }
            }
        }
        double Median(bool isCost) =>
            figures.Where(figure => figure.IsCost == isCost).Select(figure => figure.Value).Order().ToList()
                is { Count: > 0 } values
                ? values[values.Count / 2]
                : 1;
        var (cost, volume) = (Median(true), Median(false));
        var worst = figures
            .DefaultIfEmpty((false, 1, "none"))
            .MaxBy(figure => Math.Abs(Math.Log(figure.Item2 / (figure.Item1 ? cost : volume))));
        return Invariant(
            $"double precision cannot settle this plant; its most extreme figure is {worst.Item2:G6}, the {worst.Item3}"
        );
    }
}
