namespace BranchAndCut.Crude.Schedules;

/// <summary>The verifier's rules 10 and 11, on the quality that each flow states.</summary>
internal static class QualityRules
{
    public static void Check(Movements moved, double tolerance, Action<int, FormattableString> fail)
    {
        var network = moved.Network;
        foreach (string component in network.Instance.Components)
        {
            foreach (var vessel in network.Instance.Vessels)
                CheckSent(moved, vessel.Name, component, 11, Exactly(vessel.Quality[component]), tolerance, fail);
            foreach (var tank in network.Tanks)
            {
                if (tank.Spec.TryGetValue(component, out var spec))
                {
                    CheckSent(moved, tank.Name, component, 10, spec, tolerance, fail);
                    CheckContent(moved, tank, component, spec, tolerance, fail);
                }
                else if (network.Instance.StorageTanks.Contains(tank))
                    CheckSent(moved, tank.Name, component, 11, Exactly(tank.Quality[component]), tolerance, fail);
            }
        }
    }

    private static Spec Exactly(double quality) => new(quality, quality);

    private static void CheckSent(
        Movements moved,
        string sender,
        string component,
        int rule,
        Spec spec,
        double tolerance,
        Action<int, FormattableString> fail
    )
    {
        foreach (var flow in moved.Schedule.Flows)
        {
            if (flow.From != sender || flow.Volume == 0)
                continue;
            if (!flow.Quality.TryGetValue(component, out double quality))
            {
                // A fixed quality goes without saying.
                if (rule == 10)
                    fail(rule, $"{sender} to {flow.To} in period {flow.Period} states no {component}");
            }
            else if (
                !(Math.Abs(quality - Math.Clamp(quality, spec.Min, spec.Max)) * flow.Volume <= tolerance * Scale(spec))
            )
                fail(
                    rule,
                    $"{sender} sends {component} {quality:G6} to {flow.To} in period {flow.Period}, outside {spec.Min} to {spec.Max}"
                );
        }
    }

    private static void CheckContent(
        Movements moved,
        Tank tank,
        string component,
        Spec spec,
        double tolerance,
        Action<int, FormattableString> fail
    )
    {
        double Amount(List<int> lines, int period)
        {
            double sum = 0;
            foreach (int line in lines)
            {
                if (moved.FlowOn(line, period) is { } flow)
                    sum +=
                        flow.Volume
                        * flow.Quality.GetValueOrDefault(component, moved.Network.InitialQuality(flow.From, component));
            }
            return sum;
        }
        double content = tank.Initial * tank.Quality[component],
            slack = tolerance * Scale(spec);
        for (int t = 1; t <= moved.Network.Instance.Periods; t++)
        {
            content += Amount(moved.Network.LinesInto(tank.Name), t) - Amount(moved.Network.LinesOutOf(tank.Name), t);
            double level = moved.Level(tank.Name, t);
            if (content < spec.Min * level - slack || content > spec.Max * level + slack)
                fail(
                    10,
                    $"{tank.Name} holds {content:G6} of {component} in {level:G6} after period {t}, outside its spec {spec.Min} to {spec.Max}"
                );
        }
    }

    private static double Scale(Spec spec) => spec.Max > 0 ? spec.Max : 1e-6;
}
