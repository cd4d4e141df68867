using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace BranchAndCut.Workbooks;

/// <summary>
/// Strict workbooks, and some programs, store a date as ISO text of any precision. ClosedXML takes only a few forms.
/// </summary>
internal static partial class IsoDateCells
{
    /// <summary>
    /// The package with each such cell in a form that loads. The time is taken as written, whatever its zone.
    /// </summary>
    public static MemoryStream Normalised(byte[] workbook)
    {
        var package = new MemoryStream();
        package.Write(workbook);
        using (var archive = new ZipArchive(package, ZipArchiveMode.Update, leaveOpen: true))
        {
            string Text(ZipArchiveEntry entry)
            {
                using var reader = new StreamReader(entry.Open());
                return reader.ReadToEnd();
            }
            // ClosedXML moves every date of such a workbook, even one that was no count of days.
            int shift =
                archive.GetEntry("xl/workbook.xml") is { } book && CountsFrom1904().IsMatch(Text(book))
                    ? WorkbookCells.DaysTo1904
                    : 0;
            foreach (
                var entry in archive
                    .Entries.Where(entry => entry.FullName.EndsWith(".xml", StringComparison.OrdinalIgnoreCase))
                    .ToList()
            )
            {
                if (Text(entry) is var xml && !DateType().IsMatch(xml))
                    continue;
                var sheet = XDocument.Parse(xml, LoadOptions.PreserveWhitespace);
                foreach (
                    var cell in sheet
                        .Descendants()
                        .Where(node => node.Name.LocalName == "c" && (string?)node.Attribute("t") == "d")
                )
                    Normalise(cell, shift);
                using var output = entry.Open();
                output.SetLength(0);
                output.Write(Encoding.UTF8.GetBytes(sheet.ToString(SaveOptions.DisableFormatting)));
            }
        }
        package.Position = 0;
        return package;
    }

    private static void Normalise(XElement cell, int shift)
    {
        var value = cell.Element(cell.Name.Namespace + "v");
        if (
            value is { Value: [_, _, _, _, '-', ..] }
            && DateTimeOffset.TryParse(
                value.Value,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out var date
            )
            && date.Year > 1904
        )
            value.Value = date
                .DateTime.AddDays(-shift)
                .ToString("yyyy-MM-dd'T'HH:mm:ss.fff", CultureInfo.InvariantCulture);
        else
            cell.SetAttributeValue("t", "str");
    }

    [GeneratedRegex("""\st=["']d["']""")]
    private static partial Regex DateType();

    [GeneratedRegex("""date1904=["'](1|true)["']""")]
    private static partial Regex CountsFrom1904();
}
