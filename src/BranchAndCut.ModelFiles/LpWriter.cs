using static BranchAndCut.ModelFiles.ModelText;

namespace BranchAndCut.ModelFiles;

/// <summary>Writes the LP format. The objective lists every column, which keeps their order.</summary>
internal static class LpWriter
{
    private const int TermsPerLine = 4;

    public static void Write(ModelText text, Stream output)
    {
        using var file = Open(output);
        text.Comments.ForEach(comment => file.WriteLine("\\ " + comment));
        file.Write($"{(text.Maximizes ? "Maximize" : "Minimize")}\n {text.Objective}:");
        WriteTerms(file, text.Columns.Select(column => (column.Cost, column.Name)));
        file.WriteLine("\nSubject To");
        // GLPK refuses a file with no row.
        foreach (var row in text.Rows.DefaultIfEmpty(new("no_rows", 'G', 0, [])))
            WriteRow(file, text, row);
        file.WriteLine("Bounds");
        foreach (var column in text.Columns.Where(column => column.Lower != 0 || double.IsFinite(column.Upper)))
            file.WriteLine($" {Bound(column.Lower)} <= {column.Name} <= {Bound(column.Upper)}");
        if (text.Columns.Exists(column => column.IsInteger))
            file.WriteLine("Generals");
        foreach (var column in text.Columns.Where(column => column.IsInteger))
            file.WriteLine(" " + column.Name);
        file.WriteLine("End");
    }

    private static string Bound(double value) =>
        double.IsFinite(value) ? Number(value)
        : value > 0 ? "+inf"
        : "-inf";

    private static string Signed(double value) => $" {(value < 0 ? '-' : '+')} {Number(Math.Abs(value))}";

    private static void WriteRow(StreamWriter file, ModelText text, TextRow row)
    {
        file.Write($" {row.Name}:");
        WriteTerms(
            file,
            row.Terms.Length > 0
                ? row.Terms.Select(term => (term.Coefficient, text.Columns[term.Column].Name))
                : text.Columns.Take(1).Select(column => (0.0, column.Name))
        );
        if (row.Products.Count > 0)
        {
            file.Write(" + [");
            WriteTerms(
                file,
                row.Products.Select(product =>
                    (product.Coefficient, $"{text.Columns[product.First].Name} * {text.Columns[product.Second].Name}")
                )
            );
            file.Write(" ]");
        }
        file.WriteLine($" {row.Kind switch { 'L' => "<=", 'G' => ">=", _ => "=" }} {Number(row.Side)}");
    }

    private static void WriteTerms(StreamWriter file, IEnumerable<(double Coefficient, string Name)> terms)
    {
        foreach (var (index, term) in terms.Index())
        {
            if (index > 0 && index % TermsPerLine == 0)
                file.Write("\n  ");
            file.Write($"{Signed(term.Coefficient)} {term.Name}");
        }
    }
}
