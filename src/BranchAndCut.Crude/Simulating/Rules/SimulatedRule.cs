namespace BranchAndCut.Crude.Simulating.Rules;

/// <summary>What the rules of one simulation share.</summary>
internal sealed class Stage(FlatPlant plant, Outline outline, int frozen)
{
    public FlatPlant Plant { get; } = plant;
    public Outline Outline { get; } = outline;

    /// <summary>The periods up to this one have happened, and are played to the letter.</summary>
    public int Frozen { get; } = frozen;

    /// <summary>The length of a frame's values.</summary>
    public int Slots { get; private set; } = Frame.OwnSlots(plant);

    /// <summary>Gives a rule some of a frame's values, and returns the first.</summary>
    public int Reserve(int slots) => (Slots += slots) - slots;
}

/// <summary>
/// The one place where a rule is followed and priced. It keeps all that it remembers in the frame, so that a
/// simulation can resume anywhere.
/// </summary>
internal abstract class SimulatedRule(Stage stage)
{
    protected FlatPlant Plant { get; } = stage.Plant;
    protected Outline Outline { get; } = stage.Outline;
    protected int Frozen { get; } = stage.Frozen;

    /// <summary>Whether the plant gives it anything to do in a period.</summary>
    public virtual bool PlaysEachPeriod => true;

    /// <summary>Sets its values of period 0.</summary>
    public virtual void Open(Frame opening) { }

    public virtual void Play(Frame now) { }

    /// <summary>Prices what only the end shows. That may be the end of a part of the horizon.</summary>
    public virtual void Close(Frame last) { }
}
