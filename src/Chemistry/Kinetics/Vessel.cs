using System.Runtime.CompilerServices;
using ChemNet.Core;

namespace ChemNet.Chemistry.Kinetics;

/// <summary>A pulse of one kind that adds its molecule at a time, in seconds.</summary>
public readonly record struct Inflow(double At, int Kind);

public readonly record struct Firing(double At, int Reaction);

/// <summary>How far one call to <see cref="Vessel.Run"/> got.</summary>
/// <param name="Inflows">How many it took in.</param>
/// <param name="Reactions">How many fired.</param>
/// <param name="Sending">How many of those send pulses, and so were written down.</param>
public readonly record struct VesselProgress(int Inflows, int Reactions, int Sending, bool IsDone);

/// <param name="Pace">Multiplies every rate: the protocol's tempo, and the drift of the sensor's clock.</param>
/// <param name="MaxMolecules">More than this of one species is an explosion.</param>
public readonly record struct VesselOptions(
    FormulaContext Context,
    Timing Timing = Timing.Deterministic,
    double Pace = 1,
    double MaxMolecules = double.PositiveInfinity);

/// <summary>A chemistry that has run away. The message says which species, and how.</summary>
public sealed class ExplosionException(string message) : Exception(message);

/// <summary>
/// Molecules, and the reaction algorithm of the paper's Appendix A that fires reactions among them one by one. Each
/// reaction works off an unfinished fraction at its current rate, and fires when none is left. Time is in seconds.
/// </summary>
public abstract class Vessel(VesselOptions options, RandomStream random, double startAt)
{
    /// <summary>A good length for the buffer that <see cref="Run"/> is given.</summary>
    public const int StretchLength = 1024;

    // Time stamps are whole nanoseconds, so reactions that come faster than that cannot be placed.
    private const double HighestRate = 1e9;

    private RandomStream _random = random;

    /// <summary>The time of the next reaction if nothing arrives first, as of the last finished run.</summary>
    public double NextFiring { get; protected set; } = startAt;

    /// <summary>The time of the last step.</summary>
    protected double Now { get; set; } = startAt;

    protected bool IsStochastic { get; } = options.Timing == Timing.Stochastic;

    protected double MaxMolecules { get; } = options.MaxMolecules;

    /// <summary>A count below zero is a debt. It reacts as if it were zero, and arrivals pay it off.</summary>
    public abstract double this[int species] { get; }

    public static Vessel Start(Mechanism mechanism, VesselOptions options, RandomStream random, double at = 0) =>
        mechanism.Lanes is null
            ? new QueueVessel(mechanism, options, random, at)
            : new ScanVessel(mechanism, options, random, at);

    /// <summary>Changes a count from outside, at a time up to which the vessel has been run.</summary>
    public abstract void Set(Mechanism mechanism, int species, double count, double at);

    /// <summary>
    /// Takes in the inflows and fires the reactions before <paramref name="until"/>, but stops early after as many
    /// steps as <paramref name="sending"/> is long. Where a run is cut, by either limit, has no effect on what follows.
    /// </summary>
    /// <param name="mechanism">
    /// The one that the vessel started with, or the same network with other species held.
    /// </param>
    /// <param name="inflows">In time order, and all before <paramref name="until"/>.</param>
    /// <exception cref="ExplosionException">There are too many molecules, or reactions come too fast.</exception>
    public VesselProgress Run(Mechanism mechanism, double until, ReadOnlySpan<Inflow> inflows, Span<Firing> sending)
    {
        var from = Now;
        return CheckRate(Step(mechanism, until, inflows, sending), from, mechanism);
    }

    /// <summary>
    /// In place of <see cref="Run"/>, adds a job to a batch, with the inflows that were last written there. False if
    /// the vessel must run alone. Nothing may change the vessel until it has collected the result.
    /// </summary>
    public virtual bool TryJoin(VesselBatch batch, Mechanism mechanism, double until) => false;

    /// <summary>Takes the result of its job from a batch that has run.</summary>
    /// <exception cref="ExplosionException">As for <see cref="Run"/>.</exception>
    public virtual VesselProgress Collect(VesselBatch batch, int job, Mechanism mechanism) =>
        throw new InvalidOperationException("This vessel joins no batch.");

    /// <summary>A vessel is restored into one that was started with the same arguments.</summary>
    public virtual void SaveOrRestore(StateArchive state)
    {
        state.Keep(ref _random);
        (Now, NextFiring) = (state.Pass(Now), state.Pass(NextFiring));
    }

    protected abstract VesselProgress Step(
        Mechanism mechanism, double until, ReadOnlySpan<Inflow> inflows, Span<Firing> sending);

    protected abstract double RateOf(int reaction);

    // If every sensor first fired at exactly 1/rate, all would drain before any had heard a pulse, and lose mass.
    protected double FirstFraction() => IsStochastic ? _random.NextExponential() : _random.NextFraction();

    protected double NextFraction() => IsStochastic ? _random.NextExponential() : 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected VesselProgress CheckRate(VesselProgress progress, double from, Mechanism mechanism) =>
        progress.Reactions == StretchLength && progress.Reactions > (Now - from) * HighestRate
            ? throw TooFast(mechanism.Network)
            : progress;

    protected void CheckCount(ReactionNetwork network, int species)
    {
        if (this[species] > MaxMolecules && network.Species[species] is { IsConstant: false, Name: var name })
            throw new ExplosionException($"species {name} passed {MaxMolecules:0} molecules");
    }

    private ExplosionException TooFast(ReactionNetwork network)
    {
        var fastest = network.Reactions.Index().MaxBy(reaction => RateOf(reaction.Index)).Item;
        var species = fastest.Reactants.Concat(fastest.Products).Select(term => network.Species[term.Species].Name);
        return new ExplosionException(
            $"species {species.FirstOrDefault("(none)")} reacts more than 10^9 times a second in '{fastest.Text}'");
    }
}
