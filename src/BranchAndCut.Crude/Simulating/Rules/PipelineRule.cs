using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Crude.Simulating.Rules;

/// <summary>Rule 20.</summary>
internal sealed class PipelineRule(Stage stage) : SimulatedRule(stage)
{
    private readonly Pipeline[] pipelines = [.. stage.Plant.Network.Instance.Pipelines];

    public override bool PlaysEachPeriod => pipelines.Length > 0;

    /// <summary>What the pipeline can still take from a line. That is nothing if its ends would be too many.</summary>
    public double Room(Frame now, FlatLine line)
    {
        var (pipeline, use) = (pipelines[line.Pipeline], UseOf(now, line.Pipeline, line));
        return use.Sources > pipeline.MaxSources || use.Destinations > pipeline.MaxDestinations
            ? 0
            : (pipeline.MaxRate ?? double.PositiveInfinity) - use.Volume;
    }

    public double JointRoom(Frame now, Batch batch)
    {
        double scale = double.PositiveInfinity;
        foreach (var (line, _) in batch.Parts)
        {
            if (line.Pipeline < 0)
                continue;
            double load = 0;
            foreach (var part in batch.Parts)
                load += part.Line.Pipeline == line.Pipeline ? part.Rate : 0;
            scale = Fast.Min(scale, Room(now, line) / load);
        }
        return scale;
    }

    public override void Play(Frame now)
    {
        var passages = now.Passages;
        for (int i = 0; i < passages.Length; i++)
        {
            var line = Plant.Lines[passages[i].Line];
            if (line.Pipeline < 0)
                continue;
            var (pipeline, use) = (pipelines[line.Pipeline], UseOf(now, line.Pipeline, null));
            double miss = Fast.Max(
                Fast.Min(pipeline.MinRate - use.Volume, use.Volume),
                use.Volume - (pipeline.MaxRate ?? double.PositiveInfinity)
            );
            if (use.Sources > pipeline.MaxSources || use.Destinations > pipeline.MaxDestinations)
                miss = use.Volume;
            if (miss > 2 * Plant.Dust)
                now.Break(new(Strain.Equipment, now.Period, miss) { Line = line.Index });
        }
    }

    /// <summary>What a pipeline carries, and its ends with those of one more line.</summary>
    private (double Volume, int Sources, int Destinations) UseOf(Frame now, int pipeline, FlatLine? further)
    {
        var passages = now.Passages;
        (double Volume, int Sources, int Destinations) use = (0, 0, 0);
        for (int i = 0; i <= passages.Length; i++)
        {
            var line = i < passages.Length ? Plant.Lines[passages[i].Line] : further;
            if (line?.Pipeline != pipeline)
                continue;
            use.Volume += i < passages.Length ? passages[i].Volume : 0;
            bool isNewSource = true,
                isNewDestination = true;
            for (int k = 0; k < i; k++)
            {
                var other = Plant.Lines[passages[k].Line];
                if (other.Pipeline != pipeline)
                    continue;
                isNewSource &= other.From != line.From || other.Vessel != line.Vessel;
                isNewDestination &= other.To != line.To || other.Unit != line.Unit;
            }
            use.Sources += isNewSource ? 1 : 0;
            use.Destinations += isNewDestination ? 1 : 0;
        }
        return use;
    }
}
