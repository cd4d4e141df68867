using BranchAndCut.Crude;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Search;

namespace Peers;

/// <summary>Writes random plants of 3 to 6 periods: the hunt's usual ones and tangled ones, in turns.</summary>
internal static class OddPlants
{
    public static void Write(string folder, int count, int seed)
    {
        Directory.CreateDirectory(folder);
        var random = new Random(seed);
        int written = 0;
        while (written < count)
        {
            bool isTangled = written % 2 == 0;
            var plant = isTangled ? TangledPlants.Draw(random, random.Next(3, 7)) : RandomPlants.DrawFormat2(random);
            if (plant.Periods < 3 || HasNoSchedule(plant))
                continue;
            string name = $"{(isTangled ? "tangled" : "usual")}-{++written}";
            File.WriteAllText(Path.Combine(folder, name + ".json"), InstanceFile.ToJson(plant with { Name = name }));
        }
    }

    /// <summary>These end at once, and would flatter the count.</summary>
    private static bool HasNoSchedule(Instance plant) =>
        new CrudeRun(new(), plant, new() { Gap = 1, NodeLimit = 100 }, default).Solve(null).Search.Status
        == SearchStatus.Infeasible;
}
