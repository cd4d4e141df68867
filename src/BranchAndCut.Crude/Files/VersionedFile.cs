namespace BranchAndCut.Crude.Files;

/// <summary>Opens a JSON file that crudecut wrote.</summary>
internal static class VersionedFile
{
    /// <summary>Checks the file's format, reads it, and reports all faults at once.</summary>
    public static T Read<T>(string path, int format, Func<FieldReader, Faults, T> read)
    {
        var faults = new Faults(path);
        var top = new FieldReader(JsonInput.Parse(TextFile.Read(path), path), "", faults);
        InstanceFile.CheckFormat(top, faults, format);
        var value = read(top, faults);
        faults.ThrowIfAny();
        return value;
    }
}
