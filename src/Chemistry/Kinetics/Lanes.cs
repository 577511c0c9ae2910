using System.Runtime.Intrinsics;

namespace ChemNet.Chemistry.Kinetics;

/// <summary>
/// A small network laid out for <see cref="ScanVessel"/>, one reaction to a vector lane. A rate is its coefficient
/// times two factors: the counts of up to two reactants, the second less one if both are of one species.
/// </summary>
internal sealed class Lanes
{
    public const int Count = 8;

    /// <summary>The last lane holds no reaction. It times the next arrival.</summary>
    public const int ArrivalLane = Count - 1;

    private readonly int[][] _reactants;

    /// <param name="changes">By step: the reactions, then the pulse kinds.</param>
    public Lanes(ReactionNetwork network, Term[][] changes)
    {
        var reactions = network.Reactions;
        _reactants = [.. reactions.Select(reaction =>
            reaction.Reactants.SelectMany(term => Enumerable.Repeat(term.Species, term.Count)).ToArray())];
        Steps = new Step[ArrivalLane + network.PulseKinds.Count];
        var (firstAtZero, secondAtZero) = FactorsOf(Vector512<double>.Zero);
        foreach (var (step, terms) in changes.Index())
        {
            var counts = Of(species => terms.Sum(term => term.Species == species ? term.Count : 0));
            var (first, second) = FactorsOf(counts);
            var isReaction = step < reactions.Count;
            Steps[isReaction ? step : ArrivalLane + step - reactions.Count] = new Step(
                counts, first - firstAtZero, second - secondAtZero, isReaction && reactions[step].Pulses.Count > 0 ? 1 : 0);
        }
    }

    /// <summary>By lane for the reactions, and from <see cref="ArrivalLane"/> on by pulse kind.</summary>
    public Step[] Steps { get; }

    public static bool Fit(ReactionNetwork network) =>
        network.Species.Count <= Count && network.Reactions.Count <= ArrivalLane
        && network.Reactions.All(reaction => reaction.Order <= 2);

    public static Vector512<double> Of(Func<int, double> lane) =>
        Vector512.Create(lane(0), lane(1), lane(2), lane(3), lane(4), lane(5), lane(6), lane(7));

    public (Vector512<double> First, Vector512<double> Second) FactorsOf(Vector512<double> counts)
    {
        Span<double> first = [1, 1, 1, 1, 1, 1, 1, 1], second = [1, 1, 1, 1, 1, 1, 1, 1];
        for (var lane = 0; lane < _reactants.Length; lane++)
        {
            if (_reactants[lane] is [var one, ..])
                first[lane] = counts[one];
            if (_reactants[lane] is [var same, var other])
                second[lane] = counts[other] - (same == other ? 1 : 0);
        }
        return (Vector512.Create<double>(first), Vector512.Create<double>(second));
    }

    /// <summary>What one step adds to the counts and to the factors.</summary>
    /// <param name="Sends">1 if it sends pulses, else 0.</param>
    internal readonly record struct Step(
        Vector512<double> Counts, Vector512<double> First, Vector512<double> Second, int Sends);
}
