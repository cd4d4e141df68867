using BranchAndCut.Crude.Families.Defining;
using BranchAndCut.Crude.Families.Ours;
using BranchAndCut.Crude.Families.Paper;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Planning;

namespace BranchAndCut.Crude.Families;

/// <summary>Our families, in the order in which they are separated.</summary>
internal static class FamilyCatalog
{
    private sealed record Entry(FamilyInfo Info, Func<CrudeModel, CrudeFamily> Make);

    private static readonly Entry[] Entries =
    [
        new(ChangeoverRows.Info, crude => new ChangeoverRows(crude)),
        new(SwitchOffCuts.Info, crude => new SwitchOffCuts(crude, SwitchOffCuts.Info)),
        new(SwitchOffCuts.PerUnit, crude => new SwitchOffCuts(crude, SwitchOffCuts.PerUnit)),
        new(StartUpCuts.Info, crude => new StartUpCuts(crude, StartUpCuts.Info)),
        new(StartUpCapacityCuts.Corrected, crude => new StartUpCapacityCuts(crude, StartUpCapacityCuts.Corrected)),
        new(StockCuts.Info, crude => new StockCuts(crude)),
        new(StartUpCapacityCuts.AsPrinted, crude => new StartUpCapacityCuts(crude, StartUpCapacityCuts.AsPrinted)),
        new(TransferRows.Info, crude => new TransferRows(crude)),
        new(QualityRows.Info, crude => new QualityRows(crude)),
        new(UnloadingRows.Info, crude => new UnloadingRows(crude)),
        new(StayRows.Info, crude => new StayRows(crude)),
        new(FillQualityCuts.Info, crude => new FillQualityCuts(crude)),
        new(FeedRateRows.Info, crude => new FeedRateRows(crude)),
        new(RestartRows.Info, crude => new RestartRows(crude)),
        new(StockByStateRows.Info, crude => new StockByStateRows(crude)),
        new(RestartCountCuts.Info, crude => new RestartCountCuts(crude)),
        new(RunOutCuts.Info, crude => new RunOutCuts(crude)),
        new(VesselStepCuts.Info, crude => new VesselStepCuts(crude)),
        new(StorageStockCuts.Info, crude => new StorageStockCuts(crude)),
        new(ReceivingCuts.Info, crude => new ReceivingCuts(crude)),
        new(SettlingRows.Info, crude => new SettlingRows(crude)),
        new(SettledStockCuts.Info, crude => new SettledStockCuts(crude)),
        new(UnitRunOutCuts.Info, crude => new UnitRunOutCuts(crude)),
        new(FeedSpecRows.Info, crude => new FeedSpecRows(crude)),
        new(KnownBlendRows.Info, crude => new KnownBlendRows(crude)),
        new(MixingRows.Info, crude => new MixingRows(crude)),
    ];

    public static IReadOnlyList<FamilyInfo> All { get; } = Array.ConvertAll(Entries, entry => entry.Info);

    public static CrudeFamily Make(string name, CrudeModel crude) =>
        Array.Find(Entries, entry => entry.Info.Name == name)!.Make(crude);
}
