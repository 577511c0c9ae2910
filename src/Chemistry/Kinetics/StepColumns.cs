namespace ChemNet.Chemistry.Kinetics;

/// <summary>The steps of a small network laid out for a <see cref="VesselGroup"/>, one step to a lane.</summary>
internal sealed class StepColumns
{
    /// <summary>Where a group keeps a species' count less one, counted from where it keeps the count.</summary>
    public const int LessOne = ReactionLanes.NoReactant + 1;

    public StepColumns(ReactionLanes lanes)
    {
        var steps = lanes.Steps;
        Factors = Array.ConvertAll(lanes.Reactants, of =>
            (of.First, of.Second + (of.First == of.Second && of.First != ReactionLanes.NoReactant ? LessOne : 0)));
        Sends = Double8.Of(step => steps[step].Sends == 0 ? 0 : -1);
        Changes =
        [
            .. Enumerable.Range(0, Double8.Count)
                .Select(species => new Change(
                    Double8.Of(step => steps[step].Counts[species]),
                    Double8.Of(kind => steps[Double8.Count + kind].Counts[species]),
                    species))
                .Where(change => change.ByReaction != Double8.Zero || change.ByInflow != Double8.Zero),
        ];
    }

    /// <summary>By reaction: where a group keeps its two factors.</summary>
    public (int First, int Second)[] Factors { get; }

    /// <summary>By reaction: negative if it sends pulses.</summary>
    public Double8 Sends { get; }

    /// <summary>For each species that some step changes.</summary>
    public Change[] Changes { get; }

    internal readonly record struct Change(Double8 ByReaction, Double8 ByInflow, int Species);
}
