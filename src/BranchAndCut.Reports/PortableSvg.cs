using System.Text.RegularExpressions;
using ScottPlot;

namespace BranchAndCut.Reports;

internal static partial class PortableSvg
{
    /// <summary>It names no font, as the one that it was drawn with may not be on the reader's machine.</summary>
    public static string Of(Plot plot, int width, int height) =>
        FontFamily().Replace(plot.GetSvgXml(width, height), "font-family=\"sans-serif\"");

    [GeneratedRegex("font-family=\"[^\"]*\"")]
    private static partial Regex FontFamily();
}
