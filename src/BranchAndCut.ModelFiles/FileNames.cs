namespace BranchAndCut.ModelFiles;

/// <summary>
/// Gives columns and rows unique names that every reader of a format takes. A comment keeps each name that had to
/// change, and our readers restore it.
/// </summary>
internal sealed class FileNames(bool forLp)
{
    private const string AliasMark = "crudecut-name ",
        LpPunctuation = "!\"#$%&(),.;?@_`'{}~";

    /// <summary>CBC takes 100 characters, and a name may yet get a number.</summary>
    private const int MaxLength = 80;

    private readonly HashSet<string> taken = [];
    private readonly Dictionary<string, int> nextNumber = [];

    /// <summary>The comments that restore the original names.</summary>
    public List<string> Aliases { get; } = [];

    public static (string Written, string Original)? ReadAlias(ReadOnlySpan<char> comment)
    {
        comment = comment.Trim();
        return
            comment.StartsWith(AliasMark)
            && comment[AliasMark.Length..].ToString().Split(' ') is [var written, var original]
            ? (written, Uri.UnescapeDataString(original))
            : null;
    }

    /// <summary>Rows of one rule share its name. They are numbered, and need no alias.</summary>
    public string[] Assign(IReadOnlyList<string> names)
    {
        var counts = names.CountBy(name => name).ToDictionary();
        string[] written = new string[names.Count];
        for (int i = 0; i < written.Length; i++)
        {
            if (counts[names[i]] == 1 && Legal(names[i]) == names[i] && taken.Add(names[i]))
                written[i] = names[i];
        }
        for (int i = 0; i < written.Length; i++)
        {
            if (written[i] is not null)
                continue;
            written[i] = Fresh(Legal(names[i]));
            if (counts[names[i]] == 1)
                Aliases.Add($"{AliasMark}{written[i]} {Uri.EscapeDataString(names[i])}");
        }
        return written;
    }

    public string Fresh(string stem)
    {
        string name = stem;
        while (!taken.Add(name))
        {
            nextNumber[stem] = nextNumber.GetValueOrDefault(stem, 1) + 1;
            name = Invariant($"{stem}_{nextNumber[stem]}");
        }
        return name;
    }

    private string Legal(string name)
    {
        string legal = string.Concat(name.Take(MaxLength).Select(Legal));
        return legal.Length == 0 || (forLp ? MisleadsLpReaders(legal) : MisleadsMpsReaders(legal))
            ? "_" + legal
            : legal;
    }

    private char Legal(char letter)
    {
        if (!forLp)
            return letter is > ' ' and <= '~' and not '\'' ? letter : '_';
        return letter switch
        {
            '[' => '(',
            ']' => ')',
            _ => char.IsAsciiLetterOrDigit(letter) || LpPunctuation.Contains(letter) ? letter : '_',
        };
    }

    private static bool MisleadsMpsReaders(string name) =>
        name[0] is '$' or '*' || MpsReader.IsSection(name) || name == "MARKER";

    /// <summary>Some readers take any word that starts with "inf" or "nan" for a number.</summary>
    private static bool MisleadsLpReaders(string name) =>
        name[0] is '.' or ',' or ';' or (>= '0' and <= '9')
        || LpSections.IsReserved(name)
        || name.StartsWith("inf", StringComparison.OrdinalIgnoreCase)
        || name.StartsWith("nan", StringComparison.OrdinalIgnoreCase);
}
