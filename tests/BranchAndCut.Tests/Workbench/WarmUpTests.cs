using BranchAndCut.Cli;

namespace BranchAndCut.Tests.Workbench;

/// <summary>An error on the warm-up's thread would end the process.</summary>
public sealed class WarmUpTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ItRunsToItsEndEvenIfTheSolveHasEndedFirst(bool hasEnded)
    {
        var result = WarmUp.Rehearse(new CancellationToken(hasEnded));

        Assert.Null(result.Search.Failure);
        Assert.Equal(hasEnded, result.Schedule is null);
    }
}
