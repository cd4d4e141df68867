using System.Diagnostics;
using System.Runtime.InteropServices;
using BranchAndCut.Highs;

namespace Peers;

/// <summary>HiGHS's own MIP solver: a peer here, and the tests' oracle. The product never calls it.</summary>
internal static unsafe class HighsMip
{
    private const int Optimal = 7,
        Infeasible = 8,
        MipInterrupt = 6;

    [ThreadStatic]
    private static List<(double Seconds, double? Best, double? Bound)>? watched;

    public static Answer Solve(string modelPath, double timeLimit, double gap, bool presolve = true)
    {
        nint highs = HighsLibrary.CreateInstance();
        try
        {
            var clock = Stopwatch.StartNew();
            HighsLibrary.Check(Native.Highs_setDoubleOptionValue(highs, "time_limit", timeLimit));
            HighsLibrary.Check(Native.Highs_setDoubleOptionValue(highs, "mip_rel_gap", gap));
            HighsLibrary.Check(Native.Highs_setStringOptionValue(highs, "presolve", presolve ? "choose" : "off"));
            var read = (delegate* unmanaged<nint, byte*, int>)
                NativeLibrary.GetExport(HighsLibrary.Handle, "Highs_readModel");
            fixed (byte* path = System.Text.Encoding.UTF8.GetBytes(modelPath + '\0'))
                HighsLibrary.Check(read(highs, path));
            var progress = watched = [];
            HighsLibrary.Check(Native.Highs_setCallback(highs, &Watch, 0));
            HighsLibrary.Check(Native.Highs_startCallback(highs, MipInterrupt));
            HighsLibrary.Check(Native.Highs_run(highs));
            int status = Native.Highs_getModelStatus(highs);
            double? objective = status == Infeasible ? null : Info(highs, "objective_function_value\0"u8);
            return new Answer(
                status is Optimal or Infeasible,
                objective,
                Info(highs, "mip_dual_bound\0"u8),
                clock.Elapsed.TotalSeconds
            ).WithProgress(progress);
        }
        finally
        {
            Native.Highs_destroy(highs);
        }
    }

    [UnmanagedCallersOnly]
    private static void Watch(int kind, byte* message, void* output, int* interrupt, nint state)
    {
        var item = (delegate* unmanaged<void*, byte*, double*>)
            NativeLibrary.GetExport(HighsLibrary.Handle, "Highs_getCallbackDataOutItem");
        fixed (
            byte* time = "running_time\0"u8,
                best = "mip_primal_bound\0"u8,
                bound = "mip_dual_bound\0"u8
        )
            watched?.Add(
                (*item(output, time), Answer.Finite(*item(output, best)), Answer.Finite(*item(output, bound)))
            );
    }

    private static double? Info(nint highs, ReadOnlySpan<byte> name)
    {
        var get = (delegate* unmanaged<nint, byte*, double*, int>)
            NativeLibrary.GetExport(HighsLibrary.Handle, "Highs_getDoubleInfoValue");
        double value;
        fixed (byte* text = name)
            return get(highs, text, &value) == 0 ? Answer.Finite(value) : null;
    }
}
