using BranchAndCut.Cli.Files;
using BranchAndCut.Cli.Options;
using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Replanning;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Crude.Simulating;
using BranchAndCut.Workbooks;

namespace BranchAndCut.Cli.Commands;

internal static class RollCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("roll", "Write the plant as it will stand some periods into a plan.");
        var (file, result) = (
            command.AddInstance(),
            command.AddFile("The plan, in any form that solve writes.", "RESULT")
        );
        var periods = command.AddOption<int>("--periods", "N", "How many periods pass.", required: true);
        var output = command.AddOption<string>("--output", "NEXT", FileCommands.Forms, required: true);
        var extend = command.AddOption<bool>(
            "--extend",
            null,
            "Add N periods at the end, so that the horizon keeps its length."
        );
        var gauges = command.AddOption<string>(
            "--gauges",
            "TABLE",
            "What was measured then, as .csv or .xlsx: the columns tank, level and any components."
        );
        var guard = command.AddForce(terminal);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(output),
                plant = parsed.GetRequiredValue(file),
                plan = parsed.GetRequiredValue(result);
            string? table = parsed.GetValue(gauges);
            foreach (string input in ((string?[])[plant, plan, table]).OfType<string>())
                Overwrites.CheckNotInput(path, input);
            double changeCost = 0;
            InstanceForms.Rewrite(
                guard(parsed),
                plant,
                path,
                today =>
                {
                    var schedule = ResultInputs.Load(plan);
                    var next = Rolling.Forward(
                        today,
                        schedule,
                        parsed.GetValue(periods),
                        parsed.GetValue(extend),
                        terminal.Warn
                    );
                    changeCost = SensibleChangeCost(next);
                    return table is null ? next : Measured(terminal, next, schedule, table);
                },
                terminal.Warn
            );
            terminal.Note(
                $"wrote {path}; next: crudecut solve {path} --start {plan} --change-cost {changeCost.ToString(CultureInfo.InvariantCulture)} {FileCommands.StallFlag}"
            );
        });
        return command;
    }

    /// <summary>
    /// Moving an operation changes some five lines and periods, and should save a typical decision's cost.
    /// </summary>
    private static double SensibleChangeCost(Instance plant) =>
        double.Parse(Invariant($"{new FlatPlant(new(plant)).TypicalCost / 5:G1}"), CultureInfo.InvariantCulture);

    private static Instance Measured(Terminal terminal, Instance expected, Schedule plan, string table)
    {
        string extension = InstanceForms.ExtensionOf(table);
        if (extension is not (".csv" or ".xlsx" or ".xlsm"))
            throw new InvalidInputException($"{table}: gauges are read from .csv or .xlsx");
        var faults = new Faults(table) { Warn = terminal.Warn };
        var gauges = GaugeTable.Read(table, isWorkbook: extension != ".csv", expected.Components, faults);
        var plant = Gauges.Applied(expected, gauges, faults);
        InstanceValidator.ThrowIfInvalid(plant);
        foreach (string breach in plant.Tanks.SelectMany(tank => OpeningBreaches.InWords(plant, tank)))
            terminal.Warn(breach);
        return Concessions.Made(plant, plan, terminal.Warn);
    }
}
