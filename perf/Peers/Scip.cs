using System.Diagnostics;
using System.Reflection;
using System.Runtime.InteropServices;

namespace Peers;

/// <summary>SCIP at its defaults. It is a peer here, and the tests' oracle under true mixing.</summary>
internal static partial class Scip
{
    private const string Library = "scip";
    private const int Okay = 1;
    private const double Infinite = 1e20;

    public static string? LibraryPath
    {
        get
        {
            string folder = typeof(Scip)
                .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
                .First(entry => entry.Key == "OrToolsNative")
                .Value!;
            return Directory.Exists(folder) ? Directory.EnumerateFiles(folder, "*scip*").FirstOrDefault() : null;
        }
    }

    static Scip() =>
        NativeLibrary.SetDllImportResolver(typeof(Scip).Assembly, (name, _, _) =>
            name == Library ? NativeLibrary.Load(LibraryPath!) : 0
        );

    public static Answer Solve(string modelPath, double timeLimit, double gap, bool presolves = true)
    {
        Check(SCIPcreate(out nint scip));
        Check(SCIPincludeDefaultPlugins(scip));
        SCIPsetMessagehdlrQuiet(scip, 1);
        Check(SCIPsetRealParam(scip, "limits/time", timeLimit));
        if (!presolves)
            Check(SCIPsetIntParam(scip, "presolving/maxrounds", 0));

        var clock = Stopwatch.StartNew();
        Check(SCIPreadProb(scip, modelPath, null));
        // It pauses at its first solution and at the near gap, and goes on from there.
        var progress = new List<(double, double?, double?)>();
        foreach (var (solutions, until) in new[] { (1, gap), (-1, Math.Max(gap, Answer.NearGap)), (-1, gap) })
        {
            Check(SCIPsetIntParam(scip, "limits/solutions", solutions));
            Check(SCIPsetRealParam(scip, "limits/gap", until));
            Check(SCIPsolve(scip));
            progress.Add(
                (
                    clock.Elapsed.TotalSeconds,
                    Answer.Finite(SCIPgetPrimalbound(scip)),
                    Answer.Finite(SCIPgetDualbound(scip))
                )
            );
        }
        double? objective = Answer.Finite(SCIPgetPrimalbound(scip)),
            bound = Answer.Finite(SCIPgetDualbound(scip));
        bool isInfeasible = objective is null && SCIPgetDualbound(scip) >= Infinite;
        var answer = new Answer(
            isInfeasible || (objective is not null && SCIPgetGap(scip) <= gap),
            objective,
            bound,
            clock.Elapsed.TotalSeconds
        );
        Check(SCIPfree(ref scip));
        return answer.WithProgress(progress);
    }

    private static void Check(int code)
    {
        if (code != Okay)
            throw new InvalidOperationException($"SCIP returned code {code}.");
    }

    [LibraryImport(Library)]
    private static partial int SCIPcreate(out nint scip);

    [LibraryImport(Library)]
    private static partial int SCIPincludeDefaultPlugins(nint scip);

    [LibraryImport(Library)]
    private static partial void SCIPsetMessagehdlrQuiet(nint scip, uint quiet);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SCIPsetRealParam(nint scip, string name, double value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SCIPreadProb(nint scip, string path, string? extension);

    [LibraryImport(Library)]
    private static partial int SCIPsolve(nint scip);

    [LibraryImport(Library)]
    private static partial double SCIPgetGap(nint scip);

    [LibraryImport(Library)]
    private static partial double SCIPgetPrimalbound(nint scip);

    [LibraryImport(Library)]
    private static partial double SCIPgetDualbound(nint scip);

    [LibraryImport(Library)]
    private static partial int SCIPfree(ref nint scip);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SCIPsetIntParam(nint scip, string name, int value);
}
