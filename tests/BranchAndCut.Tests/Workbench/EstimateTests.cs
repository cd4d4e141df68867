using BranchAndCut.Experiments.Analysis;
using MathNet.Numerics.Distributions;

namespace BranchAndCut.Tests.Workbench;

public class EstimateTests
{
    [Fact]
    public void WithOneSeedOrOneInstanceTheIntervalIsStudents()
    {
        // Mean 2, standard error 1/√3, t(0.975, 2) = 4.3027.
        Estimate[] estimates =
        [
            Estimate.Of([new("a", 0, 1), new("b", 0, 2), new("c", 0, 3)]),
            Estimate.Of([new("a", 0, 1), new("a", 1, 2), new("a", 2, 3)]),
        ];
        Assert.All(estimates, estimate =>
            Assert.Equal(
                (2, -0.484, 4.484),
                (estimate.Mean, Math.Round(estimate.Low!.Value, 3), Math.Round(estimate.High!.Value, 3))
            )
        );
        Assert.Equal(new(2, null, null), Estimate.Of([new("a", 0, 2)]));
        Assert.Equal(new(1, 1, 1), Estimate.OfRatios([new("a", 0, 1), new("b", 0, 1), new("a", 1, 1)]));
    }

    [Theory]
    [InlineData(1, 0, 0.2)]
    [InlineData(0, 0, 1)]
    [InlineData(0.2, 1, 0.2)]
    [InlineData(1, 0.5, 1)]
    public void TheIntervalCoversTheTruthWhateverVaries(double ofInstances, double ofSeeds, double ofRuns)
    {
        var normal = new Normal(0, 1, new Random(1));
        bool Covers()
        {
            double[] instances = [.. normal.Samples().Take(12)],
                seeds = [.. normal.Samples().Take(3)];
            var estimate = Estimate.Of([
                .. from instance in instances.Index()
                from seed in seeds.Index()
                select new Sample(
                    $"i{instance.Index}",
                    seed.Index,
                    ofInstances * instance.Item + ofSeeds * seed.Item + ofRuns * normal.Sample()
                ),
            ]);
            return estimate.Low <= 0 && estimate.High >= 0;
        }
        Assert.InRange(Enumerable.Range(0, 1000).Count(_ => Covers()), 915, 990);
    }
}
