namespace BranchAndCut.Search;

/// <summary>How an LP is solved after many rows have come. Every other solve is a warm dual simplex.</summary>
public enum LpMethod
{
    /// <summary>As <see cref="Simplex"/> while the LP is small, and else as <see cref="Interior"/>.</summary>
    Auto,

    /// <summary>By dual simplex alone.</summary>
    Simplex,

    /// <summary>
    /// By dual simplex with steepest edges, and by an interior-point method if that is not done soon.
    /// </summary>
    Interior,
}
