using ChemNet.Analysis.Fluid;
using ChemNet.Scenarios;

namespace ChemNet.Analysis.Checks;

/// <summary>The traffic that the fluid model expects at t = 0.</summary>
/// <param name="PulsesPerS">Sent in the whole network.</param>
/// <param name="MeanOccupancy">The share of time that the pulses within a sensor's earshot would fill, end to
/// end.</param>
/// <param name="Lost">The share of receptions that fail.</param>
internal sealed record ChannelLoad(double PulsesPerS, double MeanOccupancy, double MaxOccupancy, double Lost)
{
    /// <summary>Traffic does not depend on what a sensor has heard yet, so this needs no warm-up.</summary>
    public static ChannelLoad Of(Scenario scenario)
    {
        var field = FluidModel.FieldOf(scenario, Delay.Off);
        var (air, kinds) = (field.Air, scenario.Radio.Airtimes.Count);
        var state = new double[air.Nodes * field.Width];
        for (var node = 0; node < air.Nodes; node++)
            field.Boot(state, node, scenario.Readings[node]);
        field.Slope(state, new double[state.Length]);

        double tried = 0, heard = 0;
        foreach (var (link, (from, to, _)) in air.Links.Index())
        {
            for (var kind = 0; kind < kinds && !air.IsOff(to); kind++)
            {
                tried += field.Sending[(from * kinds) + kind];
                heard += field.Sending[(from * kinds) + kind] * air.Chance(link, kind);
            }
        }
        var occupancy = Enumerable.Range(0, air.Nodes).Where(node => !air.IsOff(node)).Select(air.Occupancy)
            .DefaultIfEmpty();
        return new(field.Sending.Sum(), occupancy.Average(), occupancy.Max(), tried > 0 ? 1 - (heard / tried) : 0);
    }
}
