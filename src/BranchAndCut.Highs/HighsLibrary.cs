using System.Runtime.InteropServices;

namespace BranchAndCut.Highs;

/// <summary>Finds the native library, and refuses one that would misread our arguments.</summary>
internal static unsafe class HighsLibrary
{
    public const string Variable = "CRUDECUT_HIGHS";

    private const string Advice =
        $"Rebuild with 'dotnet build', or set {Variable} to the path of a HiGHS shared library, version 1.12 or later, built with 32-bit integers.";

    private static readonly Lazy<nint> Loaded = new(() =>
    {
        nint library = Load(Environment.GetEnvironmentVariable(Variable));
        NativeLibrary.SetDllImportResolver(typeof(HighsLibrary).Assembly, (name, _, _) =>
            name == Native.Library ? library : 0
        );
        return library;
    });

    public static nint Handle => Loaded.Value;

    /// <summary>A silent, single-threaded instance.</summary>
    public static nint CreateInstance()
    {
        _ = Handle;
        nint highs = Native.Highs_create();
        Check(Native.Highs_setBoolOptionValue(highs, "output_flag", 0));
        Check(Native.Highs_setIntOptionValue(highs, "threads", 1));
        return highs;
    }

    public static void Check(
        int status,
        [System.Runtime.CompilerServices.CallerArgumentExpression(nameof(status))] string call = ""
    )
    {
        if (status == Native.Error)
            throw new InvalidOperationException($"HiGHS refused {call}.");
    }

    public static nint Load(string? chosen)
    {
        string path = string.IsNullOrEmpty(chosen) ? BundledPath() : chosen;
        if (!NativeLibrary.TryLoad(path, out nint library))
            throw new InvalidInputException(
                $"{path}: {(File.Exists(path) ? "this file cannot be loaded as a library here" : "the HiGHS library is missing")}. {Advice}"
            );
        nint Export(string name) =>
            NativeLibrary.TryGetExport(library, name, out nint address)
                ? address
                : throw new InvalidInputException($"{path}: this is not a HiGHS library, as it lacks {name}. {Advice}");
        int major = ((delegate* unmanaged<int>)Export("Highs_versionMajor"))(),
            minor = ((delegate* unmanaged<int>)Export("Highs_versionMinor"))();
        if (major * 1000 + minor < 1012)
            throw new InvalidInputException($"{path}: HiGHS {major}.{minor} is too old. {Advice}");
        if (((delegate* unmanaged<nint, int>)Export("Highs_getSizeofHighsInt"))(0) != sizeof(int))
            throw new InvalidInputException($"{path}: this HiGHS uses 64-bit integers. {Advice}");
        return library;
    }

    private static string BundledPath()
    {
        var (system, file) =
            OperatingSystem.IsWindows() ? ("win", "highs.dll")
            : OperatingSystem.IsMacOS() ? ("osx", "libhighs.1.dylib")
            : ("linux", "libhighs.so.1");
        string platform = system + (RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? "-arm64" : "-x64");
        // A program published for one platform gets a package's native files beside it.
        string beside = Path.Combine(AppContext.BaseDirectory, file);
        return File.Exists(beside)
            ? beside
            : Path.Combine(AppContext.BaseDirectory, "runtimes", platform, "native", file);
    }
}
