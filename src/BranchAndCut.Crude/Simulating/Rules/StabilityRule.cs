namespace BranchAndCut.Crude.Simulating.Rules;

/// <summary>The charge for lines that open or shut otherwise than in the start.</summary>
internal sealed class StabilityRule(Stage stage) : SimulatedRule(stage)
{
    /// <summary>By period, the lines that were open.</summary>
    private readonly FlatLine[]?[] wereOpen = new FlatLine[stage.Plant.Periods + 1][];

    public override bool PlaysEachPeriod => Plant.Stability is not null;

    public override void Play(Frame now)
    {
        var (stability, t) = (Plant.Stability!, now.Period);
        if (!stability.Reaches(t))
            return;
        foreach (var line in wereOpen[t] ??= OpenIn(t))
            now.Cost += stability.IsChanged(line.Index, t, now.Carried(line)) ? stability.Price : 0;
        for (int i = 0; i < now.Passages.Length; i++)
        {
            int line = now.Passages[i].Line;
            bool isCounted = stability.WasOpen(line, t);
            for (int earlier = 0; earlier < i && !isCounted; earlier++)
                isCounted = now.Passages[earlier].Line == line;
            now.Cost += isCounted ? 0 : stability.Price;
        }
    }

    private FlatLine[] OpenIn(int period) =>
        Array.FindAll(Plant.Lines, line => Plant.Stability!.WasOpen(line.Index, period));
}
