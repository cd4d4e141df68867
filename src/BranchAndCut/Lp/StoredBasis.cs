namespace BranchAndCut.Lp;

/// <summary>
/// A basis that any worker can restore: it names the cuts that are tight instead of their places in one LP.
/// </summary>
/// <param name="Packed">Two bits for each column, base row and tight cut, in that order.</param>
/// <param name="TightCuts">The cuts whose slacks are nonbasic.</param>
internal sealed record StoredBasis(byte[] Packed, Cut[] TightCuts)
{
    public BasisStatus this[int index]
    {
        get => (BasisStatus)((Packed[index >> 2] >> (2 * (index & 3))) & 3);
        set => Packed[index >> 2] |= (byte)((int)value << (2 * (index & 3)));
    }
}
