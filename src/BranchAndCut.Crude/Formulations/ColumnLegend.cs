namespace BranchAndCut.Crude.Formulations;

/// <summary>What the names of a model's columns mean.</summary>
internal static class ColumnLegend
{
    private static readonly string[] Meanings =
    [
        "XF_v_t: vessel v docks in period t",
        "XL_v_t: vessel v leaves after t",
        "XW_v_t: vessel v may unload in t",
        "NA_v_t: vessel v has not docked by t",
        "NE_v_t: vessel v has not left by the end of t",
        "F_l_t: the flow on line l in t",
        "FP_l_p_t: the flow of parcel p on line l in t",
        "U_l_t: line l is in use in t",
        "KO_l_t: line l, which is shut in the start, is in use in t",
        "KK_l_t: line l, which is open in the start, is kept open in t",
        "O_l_t: an operation begins on line l in t",
        "OL_l_t: what the operation on line l still lacks of its lot after t",
        "X_v_p_t: what is left of vessel v's parcel p after t",
        "P_v_p_t: vessel v's parcel p has ended by t",
        "VS_s_t: the level of storage tank s after t, less any stock that it can never send",
        "RS_s_t: storage tank s receives in t",
        "VC_j_t: the level of charging tank j after t",
        "RC_j_t: charging tank j receives in t",
        "BS_n_t: tank n, which opens below its min, sends in t",
        "BR_n_t: tank n, which opens above its max or off its spec, receives in t",
        "D_j_g_t: charging tank j feeds unit group g in t",
        "Y_j_t: charging tank j feeds some unit in t",
        "G_j_t: what charging tank j feeds in t above its least rate",
        "Z_j_j_g_t: unit group g goes from the first charging tank j to the second in t",
        "SU_j_g_t: charging tank j comes to unit group g in t",
        "S_j_t: charging tank j restarts in t",
        "N_j_g_t: charging tank j's changeovers onto unit group g up to t",
        "XC_g_t: unit group g changes over in t",
        "NX_g_t: unit group g's changeovers up to t",
        "K: all changeovers after period 1",
        "KU_g: those of unit group g",
        "KC_j: the restarts of charging tank j",
        "I11_j_t: charging tank j's spare stock after t if it feeds in t and t+1",
        "I10_j_t: charging tank j's spare stock after t if it feeds in t but not t+1",
        "I01_j_t: charging tank j's spare stock after t if it feeds in t+1 but not t",
        "I00_j_t: charging tank j's spare stock after t if it feeds in neither t nor t+1",
        "C_n_k_t: tank n's content of property k after t, above its lowest value and in units of its range",
        "Q_n_k_o_t: the amount of property k on tank n's outlet o in t, scaled as its content",
        "M_n_k_t: property k of tank n's blend in t, above its lowest value and in units of its range",
        "W_q_t: pipeline q is in use in t",
        "WS_q_i_t: its sender i is",
        "WD_q_i_t: its receiver i is",
        "B_r_t: the shortfall of stock target r after t",
    ];

    public static List<string> Of(CrudeModel crude) => Of(crude, crude.Model.Columns.Select(column => column.Name));

    /// <summary>The part that explains the columns in some text.</summary>
    public static List<string> For(CrudeModel crude, string text) => Of(crude, text.Split(' '));

    private static List<string> Of(CrudeModel crude, IEnumerable<string> columns)
    {
        static string Prefix(string name) => name.Split('_', ':')[0];
        var used = columns.Select(Prefix).ToHashSet();
        var meanings = Array.FindAll(Meanings, meaning => used.Contains(Prefix(meaning)));
        bool IsUsed(string kind) =>
            Array.Exists(meanings, meaning => meaning.Split(':')[0].Contains("_" + kind[0], StringComparison.Ordinal));
        IEnumerable<string> Numbered(string kind, IEnumerable<string> names) =>
            names
                .Where(_ => IsUsed(kind))
                .Index()
                .Chunk(8)
                .Select(chunk =>
                    $"{kind} {string.Join(", ", chunk.Select(entry => Invariant($"{entry.Index + 1} = {entry.Item}")))}"
                );

        var (instance, assays) = (crude.Instance, crude.Network.Assays);

        return
        [
            Invariant($"a volume of 1 is {crude.VolumeUnit} in the instance's unit"),
            .. meanings,
            .. Numbered("v:", instance.Vessels.Select(vessel => vessel.Name)),
            .. Numbered("s:", instance.StorageTanks.Select(tank => tank.Name)),
            .. Numbered("j:", instance.ChargingTanks.Select(tank => tank.Name)),
            .. Numbered("n:", instance.Tanks.Select(tank => tank.Name)),
            .. Numbered("g:", crude.Units.Select(group => string.Join(" and ", group.Units.Select(unit => unit.Name)))),
            .. Numbered("l:", instance.Lines.Select(line => $"{line.From} to {line.To}")),
            .. Numbered("k:", instance.Crudes.Count > 0 ? assays.Keys.Append("margin") : assays.Keys),
            .. Numbered("q:", instance.Pipelines.Select(pipeline => pipeline.Name)),
        ];
    }
}
