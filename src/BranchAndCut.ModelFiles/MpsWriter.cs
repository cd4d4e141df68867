using static BranchAndCut.ModelFiles.ModelText;

namespace BranchAndCut.ModelFiles;

/// <summary>Writes free MPS, with every bound stated on which dialects differ.</summary>
internal static class MpsWriter
{
    public static void Write(ModelText text, Stream output)
    {
        using var file = Open(output);
        text.Comments.ForEach(comment => file.WriteLine("* " + comment));
        // CBC takes a file for fixed format unless this word is here.
        file.WriteLine("NAME model FREE");
        if (text.Maximizes)
            file.WriteLine("OBJSENSE\n    MAX");
        file.WriteLine($"ROWS\n N  {text.Objective}");
        text.Rows.ForEach(row => file.WriteLine($" {row.Kind}  {row.Name}"));
        WriteColumns(file, text);

        file.WriteLine("RHS");
        foreach (var row in text.Rows.Where(row => row.Side != 0))
            WriteEntry(file, "RHS_SET", row.Name, row.Side);
        if (text.Rows.Exists(row => row.Range is not null))
            file.WriteLine("RANGES");
        foreach (var row in text.Rows)
        {
            if (row.Range is { } range)
                WriteEntry(file, "RANGE_SET", row.Name, range);
        }
        file.WriteLine("BOUNDS");
        text.Columns.ForEach(column => WriteBounds(file, column));
        foreach (var row in text.Rows.Where(row => row.Products.Count > 0))
            WriteProducts(file, text, row);
        file.WriteLine("ENDATA");
    }

    private static void WriteEntry(StreamWriter file, string first, string second, double value) =>
        file.WriteLine($"    {first.PadRight(9)} {second.PadRight(9)} {Number(value)}");

    private static void WriteColumns(StreamWriter file, ModelText text)
    {
        var entries = text
            .Rows.SelectMany(row => row.Terms.Select(term => (Row: row.Name, Term: term)))
            .ToLookup(entry => entry.Term.Column);
        void Mark(string kind) => file.WriteLine($"    MARKER    'MARKER'  '{kind}'");

        file.WriteLine("COLUMNS");
        bool inIntegers = false;
        foreach (var (index, column) in text.Columns.Index())
        {
            if (column.IsInteger != inIntegers)
                Mark(column.IsInteger ? "INTORG" : "INTEND");
            inIntegers = column.IsInteger;
            if (column.Cost != 0 || !entries.Contains(index))
                WriteEntry(file, column.Name, text.Objective, column.Cost);
            foreach (var (row, term) in entries[index])
                WriteEntry(file, column.Name, row, term.Coefficient);
        }
        if (inIntegers)
            Mark("INTEND");
    }

    private static void WriteBounds(StreamWriter file, TextColumn column)
    {
        void Bound(string kind, double? value = null) =>
            file.WriteLine($" {kind} BOUND_SET {column.Name}{(value is { } number ? " " + Number(number) : "")}");

        if (column.Lower == column.Upper)
            Bound("FX", column.Lower);
        else if (double.IsInfinity(column.Lower) && double.IsInfinity(column.Upper))
            Bound("FR");
        else
        {
            if (double.IsInfinity(column.Lower))
                Bound("MI");
            else if (column.Lower != 0 || column.Upper < 0)
                Bound("LO", column.Lower);
            if (double.IsFinite(column.Upper))
                Bound("UP", column.Upper);
            else if (column.IsInteger)
                Bound("PL");
        }
    }

    /// <summary>The matrix is symmetric, so a product is written as two halves.</summary>
    private static void WriteProducts(StreamWriter file, ModelText text, TextRow row)
    {
        file.WriteLine($"QCMATRIX   {row.Name}");
        foreach (var (first, second, coefficient) in row.Products)
        {
            WriteEntry(file, text.Columns[first].Name, text.Columns[second].Name, coefficient / 2);
            WriteEntry(file, text.Columns[second].Name, text.Columns[first].Name, coefficient / 2);
        }
    }
}
