using BranchAndCut.Crude.Files;

namespace BranchAndCut.Experiments.Analysis;

/// <summary>Tables as Markdown and as LaTeX.</summary>
internal static class TableText
{
    public static string Markdown(Table table)
    {
        static string Line(IEnumerable<object?> cells) =>
            $"| {string.Join(" | ", cells.Select(cell => Escape(Table.Show(cell), letter => "\\|<>*_`[]".Contains(letter) ? "\\" + letter : null)))} |\n";
        return $"## {table.Title}\n\n{(table.Note is null ? "" : table.Note + "\n\n")}{Line(table.Header)}| --- |{string.Concat(table.Header.Skip(1).Select(_ => " ---: |"))}\n{string.Concat(table.Rows.Select(Line))}\n";
    }

    /// <summary>Needs the booktabs package.</summary>
    public static string Latex(Table table)
    {
        static string Text(string text) => Escape(text, letter => letter switch
                {
                    '&' or '%' or '$' or '#' or '_' or '{' or '}' => "\\" + letter,
                    '\\' => @"\textbackslash{}",
                    '~' => @"\textasciitilde{}",
                    '^' => @"\textasciicircum{}",
                    '<' => @"\textless{}",
                    '>' => @"\textgreater{}",
                    _ => null,
                });
        static string Line(IEnumerable<object?> cells) =>
            string.Join(" & ", cells.Select(cell => Text(Table.Show(cell)))) + " \\\\\n";
        return $"\\begin{{table}}\n\\centering\\small\n\\caption{{{Text($"{table.Title}. {table.Note}")}}}\n\\begin{{tabular}}{{l{new string('r', table.Header.Count - 1)}}}\n\\toprule\n"
            + $"{Line(table.Header)}\\midrule\n{string.Concat(table.Rows.Select(Line))}\\bottomrule\n\\end{{tabular}}\n\\end{{table}}\n\n";
    }

    private static string Escape(string text, Func<char, string?> replacement) =>
        string.Concat(Table.Printable(text).Select(letter => replacement(letter) ?? letter.ToString()));
}
