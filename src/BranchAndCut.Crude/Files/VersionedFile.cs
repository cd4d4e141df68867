namespace BranchAndCut.Crude.Files;

/// <summary>Opens a JSON file that crudecut wrote.</summary>
internal static class VersionedFile
{
    /// <summary>Checks the file's format, reads it, and reports all faults at once.</summary>
    public static T Read<T>(string path, int format, Func<FieldReader, Faults, T> read) =>
        Parse(TextFile.Read(path), path, format, read);

    public static T Parse<T>(string text, string path, int format, Func<FieldReader, Faults, T> read)
    {
        var faults = new Faults(path);
        var top = new FieldReader(JsonInput.Parse(text, path), "", faults);
        CheckFormat(top, faults, format);
        var value = read(top, faults);
        faults.ThrowIfAny();
        return value;
    }

    /// <summary>
    /// The stated format. Stops at once on a newer one, whose other fields would only give misleading faults.
    /// </summary>
    public static int? CheckFormat(FieldReader top, Faults faults, int newest)
    {
        int? format = top.OptionalWhole("format");
        if (format > newest)
            top.Fail(
                "format",
                $"format {format} is newer than this version reads, which is {newest}; upgrade crudecut"
            );
        if (format < 1)
            top.Fail("format", $"{format} is no format; the first is 1");
        if (faults.Has("format") || faults.Has(""))
            faults.ThrowIfAny();
        return format;
    }
}
