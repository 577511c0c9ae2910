using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ChemNet.Chemistry.Kinetics;

/// <summary>
/// A small network laid out for <see cref="ScanVessel"/>, one reaction to a lane. A rate is its coefficient times two
/// factors: the counts of up to two reactants, the second less one if both are of one species.
/// </summary>
internal sealed class ReactionLanes
{
    /// <summary>Keeps a fraction above zero, so that a stalled reaction never seems to be due.</summary>
    public const double Sliver = 1e-30;

    /// <summary>This and <see cref="Never"/> stand in for zero and infinity, so that every wait is finite.</summary>
    public const double Nothing = 1e-80;

    public const double Never = 1e300;

    /// <summary>The last bits of a wait say which step it belongs to, so the least wait gives the step too.</summary>
    public const long StepBits = 15;

    /// <summary>In place of a species, for a factor that is 1.</summary>
    public const int NoReactant = 8;

    private readonly Factor _first;
    private readonly Factor _second;

    /// <param name="changes">By step: the reactions, then the pulse kinds.</param>
    public ReactionLanes(ReactionNetwork network, Term[][] changes)
    {
        var reactions = network.Reactions;
        Reactants = [.. reactions.Select(reaction =>
            reaction.Reactants.SelectMany(term => Enumerable.Repeat(term.Species, term.Count))
                .Concat([NoReactant, NoReactant]).ToArray()).Select(species => (species[0], species[1]))];
        _first = new Factor(lane => In(lane).First, _ => false);
        _second = new Factor(lane => In(lane).Second, lane => In(lane).First == In(lane).Second);

        var (firstAtZero, secondAtZero) = FactorsOf(default);
        foreach (var (step, terms) in changes.Index())
        {
            var counts = Double8.Of(species => terms.Sum(term => term.Species == species ? term.Count : 0));
            var (first, second) = FactorsOf(counts);
            var isReaction = step < reactions.Count;
            Steps[isReaction ? step : Double8.Count + step - reactions.Count] = new Step(
                first - firstAtZero,
                second - secondAtZero,
                counts,
                Double8.Of(lane => isReaction && lane == step ? 1 : Sliver),
                isReaction && reactions[step].Pulses.Count > 0 ? 1 : 0);
        }

        Columns = new(this);

        (int First, int Second) In(int lane) => lane < Reactants.Length ? Reactants[lane] : (NoReactant, NoReactant);
    }

    /// <summary>By reaction: the species of its two factors.</summary>
    public (int First, int Second)[] Reactants { get; }

    /// <summary>By lane for the reactions, and after the last lane by pulse kind.</summary>
    public Step[] Steps { get; } = new Step[2 * Double8.Count];

    public StepColumns Columns { get; }

    public static bool Fit(ReactionNetwork network) =>
        network.Species.Count <= Double8.Count && network.Reactions.Count <= Double8.Count
        && network.Reactions.All(reaction => reaction.Order <= 2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Double8 First, Double8 Second) FactorsOf(in Double8 counts) => (_first.From(counts), _second.From(counts));

    /// <summary>What one step adds to the factors and to the counts.</summary>
    /// <param name="Renewed">A whole fraction in the lane that fired, and a sliver in every other.</param>
    /// <param name="Sends">1 if it sends pulses, else 0.</param>
    internal readonly record struct Step(Double8 First, Double8 Second, Double8 Counts, Double8 Renewed, int Sends);

    /// <summary>How one factor of each reaction follows from the counts.</summary>
    private readonly struct Factor(Func<int, int> species, Func<int, bool> isLessOne)
    {
        private readonly Long8 _species = Vector512.ConvertToInt64(Double8.Of(lane => species(lane) % NoReactant));
        private readonly Double8 _times = Double8.Of(lane => species(lane) == NoReactant ? 0 : 1);
        private readonly Double8 _plus = Double8.Of(lane => species(lane) == NoReactant ? 1 : isLessOne(lane) ? -1 : 0);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Double8 From(in Double8 counts) => (Double8.Lookup(counts, _species) * _times) + _plus;
    }
}
