using ChemNet.Analysis.Fluid;
using ChemNet.Chemistry;
using ChemNet.RadioMedium;
using ChemNet.Results;
using ChemNet.Scenarios;

namespace ChemNet.Analysis.Checks;

/// <summary>
/// A sensor with the mean reading among neighbours just like it. Its few equations give the drift of the mean estimate
/// at no cost, for any chemistry and any size of network.
/// </summary>
internal sealed class MeanField
{
    private readonly Scenario _scenario;
    private readonly double _degree, _delivery;

    public MeanField(Scenario scenario)
    {
        _scenario = scenario;
        var topology = scenario.Topology;

        // A sensor's collisions grow with the square of its degree.
        _degree =
            Math.Sqrt(Enumerable.Range(0, topology.NodeCount).Average(node => Math.Pow(topology.InDegree(node), 2)));
        foreach (var link in topology.Links)
            _delivery += link.Delivery / topology.Links.Length;
        Reading = scenario.Readings.Average();
    }

    private double Reading { get; }

    /// <summary>The signed error of its estimate at the end of the run; NaN if that cannot be had cheaply.</summary>
    /// <param name="slower">Divides the tempo, and lengthens the run to match.</param>
    /// <exception cref="DivergenceException">A species runs away.</exception>
    public double Bias(Radio radio, double slower = 1)
    {
        var protocol = _scenario.Protocol with
        {
            Tempo = _scenario.Protocol.Tempo / slower,
            WarmUp = Duration.FromSeconds(_scenario.Protocol.WarmUp.Seconds * slower),
        };
        var known = protocol.CountDegreeFor > Duration.Zero ? _degree * _delivery * (1 - radio.Loss) : _degree;
        var field = new ChemicalField(
            Air.Uniform(_degree, _delivery, radio),
            protocol,
            (_, reading) =>
                new Surroundings((reading + protocol.Offset) * protocol.Scale, protocol.Scale, known, known),
            delays: null);
        var end = Instant.FromSeconds(Math.Min(1e9, _scenario.Duration.Seconds * slower));
        var flow = new Flow(field, protocol, [Reading], 1e-4, mostWork: 2e6, CancellationToken.None);
        return flow.At(end, end) is { } last ? Metrics.Fraction(last.Estimates[0] - Reading, Reading) : double.NaN;
    }
}
