using System.Diagnostics;

namespace BranchAndCut.Tests.Support;

/// <summary>Other programs that tests call. The CI script installs them.</summary>
internal static class Programs
{
    public static string? Find(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);

    public static string Run(string name, params string[] args)
    {
        using var process = Process.Start(new ProcessStartInfo(Find(name)!, args) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return output;
    }
}

/// <summary>A test that is reported as skipped where a program is missing.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class FactWithAttribute : FactAttribute
{
    public FactWithAttribute(params string[] programs) =>
        Skip = programs.FirstOrDefault(name => Programs.Find(name) is null) is { } missing
            ? $"{missing} is not on the PATH"
            : null;
}
