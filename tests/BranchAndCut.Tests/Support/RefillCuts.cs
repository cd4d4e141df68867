using BranchAndCut.Crude.Formulations;
using BranchAndCut.Cuts;

namespace BranchAndCut.Tests.Support;

public enum Slip
{
    None,
    FastestOutletOnly,
    FastestInletOnly,
    RoomAboveOpening,
    SendsWhileReceiving,
}

/// <summary>
/// What a tank sends in a window comes from its stock, or from receipts that it can still send by the window's end.
/// </summary>
internal sealed class RefillCuts(CrudeModel crude, Slip slip) : ISeparator
{
    public string Name => "refill";

    public bool CanList => false;

    public void Separate(SeparationContext rows)
    {
        foreach (var tank in crude.Stocks.Where(tank => !tank.SendsWhileReceiving || slip == Slip.SendsWhileReceiving))
        {
            for (int first = 1; first <= crude.Periods; first++)
            {
                for (int last = first; last <= crude.Periods; last++)
                    Write(rows, tank, first, last);
            }
        }
    }

    private static double Total(IEnumerable<double> rates, bool fastestOnly) =>
        fastestOnly ? rates.Append(0).Max() : rates.Sum();

    private void Write(SeparationContext rows, StockTerms tank, int first, int last)
    {
        double room = tank.Max - (slip == Slip.RoomAboveOpening ? tank.Level[0].Constant : tank.Min),
            rateIn = Total(tank.Inlets.Select(line => line.TopRate), slip == Slip.FastestInletOnly),
            rateOut = Total(
                tank.Outlets.Select(outlet => outlet.Lines.Sum(line => line.TopRate)),
                slip == Slip.FastestOutletOnly
            );
        for (int t = first; t <= last; t++)
        {
            double usable = Math.Min(Math.Min(room, rateIn), (last - t) * rateOut);
            bool countsValve =
                t == last
                || (
                    !tank.Receiving[t].Terms.IsEmpty
                    && usable * tank.Receiving[t].ValueAt(rows.Point) < tank.Inflow[t].ValueAt(rows.Point)
                );
            rows.Add(tank.Outflow[t]).Add(countsValve ? usable * tank.Receiving[t] : tank.Inflow[t], -1);
        }
        rows.Add(tank.Level[first - 1], -1).AtMost(-tank.Min);
    }
}
