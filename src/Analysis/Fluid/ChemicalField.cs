using ChemNet.Chemistry;
using ChemNet.Chemistry.Kinetics;
using ChemNet.Scenarios;

namespace ChemNet.Analysis.Fluid;

/// <summary>
/// The law of mass action at every node, joined by the air. A node's unknowns are its species and, where the radio's
/// delay is modelled, the pulses of each kind that are on their way to it.
/// </summary>
internal sealed class ChemicalField : Field
{
    private readonly ReactionNetwork _network;
    private readonly Func<int, double, Surroundings> _surroundingsOf;
    private readonly Step[] _steps;
    private readonly int[] _carried, _heldInWarmUp, _heldInFault;
    private readonly double[]? _delays;
    private readonly double[] _coefficients, _perLink, _offered, _heard;

    /// <param name="surroundingsOf">From a node and its reading.</param>
    /// <param name="delays">In seconds, from a firing to its effect, by kind of pulse; null for none.</param>
    public ChemicalField(Air air, Protocol protocol, Func<int, double, Surroundings> surroundingsOf, double[]? delays)
        : base(air, protocol)
    {
        (_network, _surroundingsOf, _delays) = (protocol.Network!, surroundingsOf, delays);
        var changes = new Mechanism(_network).Changes;
        _steps =
        [
            .. _network.Reactions.Select((reaction, index) => new Step(
                [.. reaction.Reactants.SelectMany(term => Enumerable.Repeat(term.Species, term.Count))],
                changes[index],
                [.. reaction.Pulses],
                reaction.IsPerLink)),
        ];
        _carried = [.. _network.PulseKinds.Select(kind => kind.Species)];
        var all = Enumerable.Range(0, _network.Species.Count).ToArray();
        _heldInFault = Array.FindAll(all, _network.IsInEstimate);
        _heldInWarmUp = Array.FindAll(all, species => _network.IsHeldInWarmUp(species, protocol.Scale));
        Width = _network.Species.Count + (delays?.Length ?? 0);
        (_coefficients, _perLink) = (new double[air.Nodes * _steps.Length], new double[air.Nodes]);
        (_offered, _heard) = (air.Table(), air.Table());
    }

    public override int Width { get; }

    public override void Boot(double[] state, int node, double reading)
    {
        var surroundings = _surroundingsOf(node, reading);
        var own = state.AsSpan(node * Width, Width);
        own.Clear();
        for (var species = 0; species < _network.Species.Count; species++)
            own[species] = _network.Species[species].Initial.Evaluate(surroundings);
        var coefficients = _coefficients.AsSpan(node * _steps.Length);
        for (var step = 0; step < _steps.Length; step++)
            coefficients[step] = Protocol.Tempo * _network.Reactions[step].CoefficientIn(surroundings);
        _perLink[node] = surroundings.OutDegree > 0 ? 1 / surroundings.OutDegree : 0;
    }

    public override void ChangeReading(double[] state, int node, double from, double to)
    {
        var (before, after, hasFeed) = (_surroundingsOf(node, from), _surroundingsOf(node, to), _network.HasFeed);
        foreach (var (index, species) in _network.Species.Index())
        {
            if (species.IsConstant || !hasFeed)
                state[(node * Width) + index] += species.Initial.Evaluate(after) - species.Initial.Evaluate(before);
        }
    }

    public override void Distort(double[] state, int node, double factor) =>
        state[(node * Width) + _network.Estimate!.Species] *= factor;

    public override double Estimate(double[] state, int node) =>
        _network.Estimate!.From(state.AsSpan(node * Width, Width), Protocol.Scale) - Protocol.Offset;

    public override void Slope(double[] state, double[] slope)
    {
        Array.Clear(slope);
        Array.Clear(Sending);
        Array.Clear(_offered);
        for (var node = 0; node < Air.Nodes; node++)
        {
            if (!Air.IsOff(node))
                React(node, state.AsSpan(node * Width, Width), slope.AsSpan(node * Width, Width));
        }
        Air.Load(Sending);
        Air.Deliver(_offered, _heard);
        for (var node = 0; node < Air.Nodes; node++)
        {
            if (!Air.IsOff(node))
                Hear(node, state.AsSpan(node * Width, Width), slope.AsSpan(node * Width, Width));
        }
    }

    private void React(int node, ReadOnlySpan<double> amounts, Span<double> slope)
    {
        for (var index = 0; index < _steps.Length; index++)
        {
            var (step, rate) = (_steps[index], _coefficients[(node * _steps.Length) + index]);
            foreach (var species in step.Reactants)
                rate *= amounts[species] > 0 ? amounts[species] : 0;
            foreach (var change in step.Changes)
                slope[change.Species] += change.Count * rate;
            foreach (var kind in step.Pulses)
            {
                Sending[(node * _carried.Length) + kind] += rate;
                _offered[(node * _carried.Length) + kind] += step.IsPerLink ? rate * _perLink[node] : rate;
            }
        }
    }

    // A first-order lag stands in for the delay. It holds just as many molecules in flight, which is what matters.
    private void Hear(int node, ReadOnlySpan<double> amounts, Span<double> slope)
    {
        for (var kind = 0; kind < _carried.Length; kind++)
        {
            var arriving = _heard[(node * _carried.Length) + kind];
            if (_delays is not null)
            {
                var flight = Width - _delays.Length + kind;
                slope[flight] = arriving - (amounts[flight] / _delays[kind]);
                arriving = amounts[flight] / _delays[kind];
            }
            slope[_carried[kind]] += arriving;
        }
        foreach (var species in IsWarmingUp ? _heldInWarmUp : IsFaulty[node] ? _heldInFault : [])
            slope[species] = 0;
    }

    private readonly record struct Step(int[] Reactants, Term[] Changes, int[] Pulses, bool IsPerLink);
}
