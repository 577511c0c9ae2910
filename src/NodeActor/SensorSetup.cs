using ChemNet.Chemistry;
using ChemNet.Chemistry.Kinetics;
using ChemNet.RadioMedium;
using ChemNet.RadioMedium.Nodes;

namespace ChemNet.NodeActor;

/// <summary>What all the sensors of a run have in common.</summary>
/// <param name="Tempo">Multiplies every rate.</param>
/// <param name="DriftPpm">Each sensor's clock runs fast or slow by a uniform draw up to this.</param>
internal abstract record SensorSetup(long Seed, Radio Radio, double Tempo, double DriftPpm)
{
    public abstract Sensor Start(Boot boot);

    public Transmitter TransmitterOf(Boot boot) => new(Radio, boot.Node, StreamOf(boot, "dither").NextBits());

    /// <summary>How fast a sensor's time passes. Its crystal is the same each time that it boots.</summary>
    public double PaceOf(Boot boot) =>
        Tempo * (1 + (new RandomStream(Seed, boot.Key, "drift").NextBetween(-DriftPpm, DriftPpm) * 1e-6));

    /// <summary>A sensor that rejoins does not repeat its draws, and the length of the warm-up changes none.</summary>
    public RandomStream StreamOf(Boot boot, string purpose) =>
        new(Seed, boot.Key + (ulong)Math.Max(boot.At.Nanoseconds, 0), purpose);
}

/// <param name="Scale">Molecules per unit of reading.</param>
/// <param name="Offset">Added to a reading before it is scaled.</param>
/// <param name="WarmUpFrom">A sensor that boots before this learns its degree by counting pulses until then.</param>
internal sealed record ChemicalSetup(
    long Seed,
    Radio Radio,
    double Tempo,
    double DriftPpm,
    ReactionNetwork Network,
    double Scale,
    double Offset,
    Timing Timing,
    double MaxMolecules,
    Instant WarmUpFrom) : SensorSetup(Seed, Radio, Tempo, DriftPpm)
{
    public Mechanism Free { get; } = new(Network);

    public Mechanism WarmingUp { get; } = new(Network, species => Network.IsHeldInWarmUp(species, Scale));

    public Mechanism Faulty { get; } = new(Network, Network.IsInEstimate);

    /// <summary>By reaction: what one firing sends.</summary>
    public (int[] Kinds, bool IsPerLink)[] Pulses { get; } =
        [.. Network.Reactions.Select(reaction => (reaction.Pulses.ToArray(), reaction.IsPerLink))];

    public override Sensor Start(Boot boot) => boot.At < WarmUpFrom
        ? new DegreeCounter(this, boot)
        : new ChemicalSensor(this, boot, boot.At, boot.InDegree, boot.Neighbours.Length);
}

/// <param name="Mu">Ticks a second at each sensor.</param>
/// <param name="Mix">
/// For broadcast gossip, the share of its own value that a listener keeps. Null for randomized.
/// </param>
internal sealed record GossipSetup(long Seed, Radio Radio, double Tempo, double DriftPpm, double Mu, double? Mix)
    : SensorSetup(Seed, Radio, Tempo, DriftPpm)
{
    public override Sensor Start(Boot boot) => new GossipSensor(this, boot);
}
