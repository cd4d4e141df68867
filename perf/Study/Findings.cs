using BranchAndCut.Experiments.Analysis;
using MathNet.Numerics.Statistics;

namespace Study;

/// <summary>A table, whose first row is its header, and the figure that goes with it.</summary>
internal sealed record Finding(List<string[]> Rows, ForestPlot? Figure = null);

/// <summary>The tables and figures of the study, by the names under which its page asks for them.</summary>
internal sealed class Findings(List<Run> all)
{
    private const string TimeAxis = "time against static inclusion, with 95% interval";

    private static readonly string[] Formulations = ["orig", "a2", "su"],
        LazyModes = ["root", "dynamic", "mixed"],
        OtherSelectors = ["efficacy", "most-violated", "random", "look-ahead"];

    public Finding Named(string name) =>
        name switch
        {
            "sizes" => Sizes(),
            "why" => Why(),
            "paper" => Paper(),
            "long" => LongRoots(),
            "plants" => Plants(),
            "selectors" => Selectors(),
            "one-cut" => OneCut(),
            "roots" => Roots(),
            "variation" => Variation(),
            _ => throw new InvalidDataException($"there is no finding named '{name}'"),
        };

    private static string Show(Estimate estimate, string format = "0.00") =>
        $"{Show(estimate.Mean, format)} ({Show(estimate.Low ?? double.NaN, format)} to {Show(estimate.High ?? double.NaN, format)})";

    private static string Show(double value, string format = "0.00") =>
        value.ToString($"{format};−{format};{format}", CultureInfo.InvariantCulture);

    private Runs Grid(string name) => new(all.Where(run => run.Grid == name));

    private Finding Sizes()
    {
        var figure = new ForestPlot(TimeAxis, showsRatios: true);
        string[] Row(string label, int least, int most)
        {
            var runs = Grid("strong").Where(run => run.Periods >= least && run.Periods <= most);
            string Against(string mode) =>
                Show(figure.Add($"{label} periods, {mode}", runs.Ratio(mode, "static", Runs.Time)));
            return [label, $"{runs.InstanceCount}", Show(runs.MeanSeconds("static")), .. LazyModes.Select(Against)];
        }
        return new(
            [
                ["periods", "instances", "static, s", .. LazyModes],
                Row("8 to 10", 8, 10),
                Row("11 to 15", 11, 15),
                Row("16 to 20", 16, 20),
                Row("21 to 25", 21, 25),
                Row("8 to 25", 8, 25),
                ["runs proved", "", Grid("strong").Solved("static"), .. LazyModes.Select(Grid("strong").Solved)],
            ],
            figure
        );
    }

    private Finding Why()
    {
        var (runs, figure) = (
            Grid("strong"),
            new ForestPlot("against static inclusion, with 95% interval", showsRatios: true)
        );
        string[] Row(string label, Func<Run, double> measure) =>
            [
                label,
                .. LazyModes.Select(mode => Show(figure.Add($"{label}, {mode}", runs.Ratio(mode, "static", measure)))),
            ];
        return new(
            [
                ["against static", .. LazyModes],
                Row("rows in the LP", run => run.Rows),
                Row("LP time a pivot", Runs.PivotTime),
                Row("pivots", Runs.Pivots),
                Row("nodes", Runs.Nodes),
                [
                    "root gap, points more",
                    .. LazyModes.Select(mode => Show(runs.Difference(mode, "static", run => run.RootGap))),
                ],
                [
                    "separation's share of the time",
                    .. LazyModes.Select(mode =>
                        Show(
                            runs.Of(mode).Sum(run => run.SeparationSeconds) / runs.Of(mode).Sum(run => run.Seconds),
                            "0%"
                        )
                    ),
                ],
            ],
            figure
        );
    }

    private Finding Paper()
    {
        var figure = new ForestPlot(TimeAxis, showsRatios: true);
        string[] Row(string formulation, string mode)
        {
            var runs = Grid("paper").Where(run => run.Variant.StartsWith(formulation, StringComparison.Ordinal));
            var (variant, baseline) = ($"{formulation}-{mode}", $"{formulation}-static");
            var (finished, open) = (runs.EverSolved(true), runs.EverSolved(false));
            return
            [
                $"`{formulation}`, {mode}",
                $"{runs.Solved(variant)}; {runs.Of(baseline).Count(run => run.IsSolved)}",
                Show(runs.Ratio(variant, baseline, run => run.Rows).Mean),
                $"{Show(figure.Add($"{formulation}, {mode}", finished.Ratio(variant, baseline, Runs.Time)))} on {finished.InstanceCount}",
                $"{Show(open.Difference(variant, baseline, run => run.Gap), "0.0")} on {open.InstanceCount}",
                Show(runs.Ratio(variant, baseline, Runs.Integral)),
            ];
        }
        return new(
            [
                [
                    "against static",
                    "runs proved; static's",
                    "LP rows",
                    "time, on the instances that some run proves",
                    "gap on the rest, points more",
                    "primal-dual integral",
                ],
                Row("orig", "dynamic"),
                Row("a2", "dynamic"),
                Row("su", "root"),
                Row("su", "dynamic"),
            ],
            figure
        );
    }

    private Finding LongRoots()
    {
        var (runs, figure) = (Grid("long"), new ForestPlot("the root's " + TimeAxis, showsRatios: true));
        string[] Row(string method, string mode)
        {
            var (variant, baseline) = ($"{mode}-{method}", $"static-{method}");
            return
            [
                $"`{method}`, {mode}",
                Show(runs.MeanSeconds(baseline), "0.0"),
                Show(runs.Ratio(variant, baseline, run => run.Rows).Mean),
                Show(figure.Add($"{method}, {mode}", runs.Ratio(variant, baseline, Runs.Time))),
                Show(runs.Difference(variant, baseline, run => 100 * Math.Log(run.RootBound!.Value))),
            ];
        }
        return new(
            [
                ["against static", "static, s", "LP rows", "time", "bound, % more"],
                Row("simplex", "dynamic"),
                Row("interior", "dynamic"),
                Row("simplex", "mixed"),
                Row("interior", "mixed"),
            ],
            figure
        );
    }

    private Finding Plants()
    {
        var (runs, figure) = (
            Grid("plants"),
            new ForestPlot("primal-dual integral against static inclusion, with 95% interval", showsRatios: true)
        );
        var (finished, open) = (runs.EverSolved(true), runs.EverSolved(false));
        string LpShare(string variant) => Show(runs.Of(variant).Average(run => run.LpSeconds / run.Seconds), "0%");
        string[] Row(string variant) =>
            [
                variant,
                runs.Solved(variant),
                LpShare(variant),
                Show(figure.Add(variant, runs.Ratio(variant, "static", Runs.Integral))),
                Show(finished.Ratio(variant, "static", Runs.Time)),
                Show(open.Difference(variant, "static", run => run.Gap)),
            ];
        return new(
            [
                [
                    "against static",
                    "runs proved",
                    "share of time in the tree's LPs",
                    "primal-dual integral",
                    $"time, on the {finished.InstanceCount} that some run proves",
                    $"gap on the other {open.InstanceCount}, points more",
                ],
                ["static", runs.Solved("static"), LpShare("static"), "", "", ""],
                .. LazyModes.Append("in-out").Select(Row),
            ],
            figure
        );
    }

    private Finding Selectors()
    {
        const string Hybrid = "dynamic-hybrid";
        var (runs, figure) = (
            Grid("selectors"),
            new ForestPlot("time against hybrid, with 95% interval", showsRatios: true)
        );
        string[] Row(string rule)
        {
            string variant = "dynamic-" + rule;
            return
            [
                $"`{rule}`",
                runs.Solved(variant),
                Show(figure.Add(rule, runs.Ratio(variant, Hybrid, Runs.Time))),
                Show(runs.Ratio(variant, Hybrid, Runs.Nodes)),
                Show(runs.Ratio(variant, Hybrid, Runs.Pivots)),
            ];
        }
        return new(
            [
                ["against `hybrid`", "runs proved", "time", "nodes", "pivots, without trials"],
                ["`hybrid`", runs.Solved(Hybrid), "", "", ""],
                .. OtherSelectors.Append("in-out").Select(Row),
            ],
            figure
        );
    }

    private Finding OneCut()
    {
        const string Hybrid = "su-hybrid";
        var (runs, figure) = (
            Grid("one-cut"),
            new ForestPlot("points of the gap closed beyond hybrid, with 95% interval", showsRatios: false)
        );
        string[] Row(string rule) =>
            [
                $"`{rule}`",
                Show(runs.Of("su-" + rule).Average(run => run.RootGapClosed), "0.0"),
                rule == "hybrid"
                    ? ""
                    : Show(figure.Add(rule, runs.Difference("su-" + rule, Hybrid, run => run.RootGapClosed)), "0.0"),
                Show(runs.MeanSeconds("su-" + rule)),
            ];
        return new(
            [
                ["20 cuts by", "gap closed, %", "points beyond `hybrid`", "seconds"],
                .. OtherSelectors.Prepend("hybrid").Select(Row),
            ],
            figure
        );
    }

    private Finding Roots()
    {
        var figure = new ForestPlot("points of root gap that A2 gains on ORIG, with 95% interval", showsRatios: false);
        string[] Row(string grid, string label, string cuts)
        {
            var runs = Grid(grid);
            return
            [
                label,
                .. Formulations.Select(formulation =>
                    Show(runs.Of(formulation + cuts).Average(run => run.RootGap), "0.0")
                ),
                Show(figure.Add(label, runs.Difference("orig" + cuts, "a2" + cuts, run => run.RootGap)), "0.0"),
            ];
        }
        return new(
            [
                ["mean root gap, %", "ORIG", "A2", "SU", "A2's gain, points"],
                Row("roots", "drawn, no general cuts", ""),
                Row("roots", "drawn, Gomory cuts", "-gomory"),
                Row("roots", "drawn, all general cuts", "-general"),
                Row("lee", "Lee, no general cuts", ""),
                Row("lee", "Lee, Gomory cuts", "-gomory"),
                Row("lee", "Lee, all general cuts", "-general"),
            ],
            figure
        );
    }

    private Finding Variation()
    {
        static string[] Row(
            string label,
            IEnumerable<Run> runs,
            Func<Run, double> measure,
            Func<double, double, double> spread
        )
        {
            double[] spreads =
            [
                .. runs.GroupBy(run => (run.Instance, run.Variant), measure)
                    .Select(same => spread(same.Max(), same.Min())),
            ];
            return [label, Show(spreads.Median(), "0.0"), Show(spreads.Max(), "0.0")];
        }
        var withGomory = Grid("roots").All.Where(run => run.Variant.EndsWith("-gomory", StringComparison.Ordinal));
        return new([
            ["between the three permutations of a run", "median", "largest"],
            Row(
                "`strong`: slowest time over fastest",
                Grid("strong").All,
                run => run.Seconds,
                (most, least) => most / least
            ),
            Row(
                "with Gomory cuts: range of the root gap, points",
                withGomory,
                run => run.RootGap,
                (most, least) => most - least
            ),
        ]);
    }
}
