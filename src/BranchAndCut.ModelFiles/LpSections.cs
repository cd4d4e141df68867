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
    Objectives,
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
            ("MULTI-OBJECTIVES", _) => (LpSection.Objectives, 1),
            ("SEMI" or "SEMIS" or "SEMI-CONTINUOUS" or "SEMI-INTEGER", _) => (LpSection.SemiContinuous, 1),
            ("SOS" or "SOS1" or "SOS2", _) => (LpSection.Sos, 1),
            ("END", _) => (LpSection.End, 1),
            _ => null,
        };

    /// <summary>Whether a word is a header misspelt, or one of another format.</summary>
    public static bool ResemblesHeader(string word)
    {
        string[] headers = ["BINARY", "BINARIES", "GENERAL", "GENERALS", "INTEGER", "INTEGERS", "BOUNDS"];
        word = word.ToUpperInvariant();
        static IEnumerable<string> Slips(string text) => text.Select((_, i) => text.Remove(i, 1)).Append(text);
        return word is "FREE" or "REAL" or "REALS" or "CONTINUOUS" or "BINARYS" or "BINS" or "INTS" or "SEC" or "SIN"
            || (
                word.Length < 12
                && word.All(char.IsAsciiLetter)
                && headers.SelectMany(Slips).Intersect(Slips(word)).Any()
            );
    }

    public static bool IsReserved(string name) =>
        Of(name, "") is not null || name.ToUpperInvariant() is "FREE" or "SUBJECT" or "SUCH" or "LAZY" or "USER";
}
