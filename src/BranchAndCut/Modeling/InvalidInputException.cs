namespace BranchAndCut;

/// <summary>Input that cannot be used. Each fault names its place and its cause.</summary>
public sealed class InvalidInputException : Exception
{
    /// <summary>Reports one or more faults.</summary>
    public InvalidInputException(params IReadOnlyList<string> faults)
        : base(string.Join(Environment.NewLine, faults)) => Faults = faults;

    /// <summary>Every fault found, one line each.</summary>
    public IReadOnlyList<string> Faults { get; }
}
