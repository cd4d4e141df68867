namespace BranchAndCut.ModelFiles;

internal enum LpSection
{
    Minimize,
    Maximize,
    Rows,
    LazyRows,
    UserCuts,
    Bounds,
    Integers,
    Binaries,
    SemiContinuous,
    Sos,
    GeneralConstraints,
    End,
}

/// <summary>The headers of an LP file, in the spellings that solvers and modelling tools write.</summary>
internal static class LpSections
{
    /// <summary>The section that one or two words open, and how many tokens its header has.</summary>
    public static (LpSection Section, int Length)? Of(string first, string second) =>
        (first.ToUpperInvariant(), second.ToUpperInvariant()) switch
        {
            ("MIN" or "MINIMIZE" or "MINIMISE" or "MINIMUM", _) => (LpSection.Minimize, 1),
            ("MAX" or "MAXIMIZE" or "MAXIMISE" or "MAXIMUM", _) => (LpSection.Maximize, 1),
            ("SUBJECT", "TO") or ("SUCH", "THAT") => (LpSection.Rows, 2),
            ("ST" or "S.T." or "ST." or "S.T", _) => (LpSection.Rows, 1),
            ("LAZY", "CONSTRAINTS") => (LpSection.LazyRows, 2),
            ("USER", "CUTS") => (LpSection.UserCuts, 2),
            ("BOUND" or "BOUNDS", _) => (LpSection.Bounds, 1),
            ("GENERAL", "CONSTRAINTS") => (LpSection.GeneralConstraints, 2),
            ("GENCONS" or "PWLOBJ" or "PWL", _) => (LpSection.GeneralConstraints, 1),
            ("GEN" or "GENERAL" or "GENERALS" or "INT" or "INTEGER" or "INTEGERS", _) => (LpSection.Integers, 1),
            ("BIN" or "BINARY" or "BINARIES", _) => (LpSection.Binaries, 1),
            ("SEMI", "-") => (LpSection.SemiContinuous, 3),
            ("SEMI" or "SEMIS", _) => (LpSection.SemiContinuous, 1),
            ("SOS" or "SOS1" or "SOS2", _) => (LpSection.Sos, 1),
            ("END", _) => (LpSection.End, 1),
            _ => null,
        };

    public static bool IsReserved(string name) =>
        Of(name, "") is not null || name.ToUpperInvariant() is "FREE" or "SUBJECT" or "SUCH" or "LAZY" or "USER";
}
