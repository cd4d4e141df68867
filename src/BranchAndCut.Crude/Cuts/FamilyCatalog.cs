using static BranchAndCut.Cuts.SeparationMode;

namespace BranchAndCut.Crude.Cuts;

/// <summary>Which families each formulation has, and their default modes.</summary>
internal static class FamilyCatalog
{
    public const string StockByState = "stock-by-state",
        PrintedCut = "start-up-capacity-printed";

    /// <summary>The families that need the strong formulation's columns.</summary>
    public static readonly string[] StrongOnly =
    [
        "stay",
        "fill-quality",
        "run-out",
        "feed-rate",
        "restart",
        StockByState,
        "restart-count",
        "vessel-steps",
        "storage-stock",
        "receiving",
    ];

    /// <summary>The families of plain rules, which the paper's formulations hold static whatever the separation mode.</summary>
    public static readonly string[] Rules = ["transfer", "quality", "unloading"];

    public static IEnumerable<Func<IPlugin>> Of(CrudeModel crude)
    {
        static FamilySettings In(SeparationMode mode) => new() { Mode = mode };
        var formulation = crude.Builder.Settings.Formulation;
        bool strong = formulation == Formulation.Strong;
        var paperCuts = In(
            strong ? Root
            : formulation == Formulation.Su ? Dynamic
            : Off
        );

        yield return () => new ChangeoverRows(crude) { Name = "changeover", Defaults = In(Dynamic) };
        yield return () => new SwitchOffCuts(crude, perUnit: false) { Name = "switch-off", Defaults = paperCuts };
        yield return () => new SwitchOffCuts(crude, perUnit: true) { Name = "switch-off-unit", Defaults = paperCuts };
        yield return () => new StartUpCuts(crude) { Name = "start-up", Defaults = paperCuts };
        yield return () =>
            new StartUpCapacityCuts(crude, asPrinted: false) { Name = "start-up-capacity", Defaults = paperCuts };
        yield return () => new StockCuts(crude) { Name = "stock", Defaults = paperCuts };
        yield return () => new StartUpCapacityCuts(crude, asPrinted: true) { Name = PrintedCut, Defaults = In(Off) };
        yield return () => new TransferRows(crude) { Name = "transfer", Defaults = In(Dynamic) };
        yield return () => new QualityRows(crude) { Name = "quality", Defaults = In(Dynamic) };
        yield return () => new UnloadingRows(crude) { Name = "unloading", Defaults = In(Dynamic) };
        if (!strong)
            yield break;
        yield return () => new StayRows(crude) { Name = "stay", Defaults = In(Dynamic) };
        yield return () => new FillQualityCuts(crude) { Name = "fill-quality", Defaults = In(Dynamic) };
        yield return () => new FeedRateRows(crude) { Name = "feed-rate", Defaults = In(Dynamic) };
        yield return () => new RestartRows(crude) { Name = "restart", Defaults = In(Dynamic) };
        yield return () => new StockByStateRows(crude) { Name = StockByState, Defaults = In(Static) };
        yield return () => new RestartCountCuts(crude) { Name = "restart-count", Defaults = In(Static) };
        yield return () => new RunOutCuts(crude) { Name = "run-out", Defaults = In(Dynamic) };
        yield return () => new VesselStepCuts(crude) { Name = "vessel-steps", Defaults = In(Dynamic) };
        yield return () => new StorageStockCuts(crude) { Name = "storage-stock", Defaults = In(Dynamic) };
        yield return () => new ReceivingCuts(crude) { Name = "receiving", Defaults = In(Dynamic) };
    }
}
