using System.Collections.Concurrent;
using Akka.Actor;
using Akka.TestKit.Xunit2;
using ChemNet.Core;
using ChemNet.Formats.Graphs;
using ChemNet.Orchestrator.Hosting;
using ChemNet.Orchestrator.Placement;
using ChemNet.Protocols.Nodes;
using ChemNet.Protocols.Pulses;
using ChemNet.RadioMedium.Regions;

namespace ChemNet.RadioMedium.Tests;

public abstract class MediumTestKit() : TestKit(HostSystem.Settings(threads: 2))
{
    private protected async Task<(List<TracedPulse> Fates, List<(int Node, Arrival Arrival)> Heard)> RunAsync(
        ReferenceMedium plan, int regions, params int[] relays)
    {
        var everything = new TraceFilter(Instant.Zero, Instant.Never, null);
        var (reports, heard) = await RunAsync(plan, regions, everything, relays);
        return ([.. reports.SelectMany(region => region.Trace)], heard);
    }

    private protected async Task<(List<RegionReport> Reports, List<(int Node, Arrival Arrival)> Heard)> RunAsync(
        ReferenceMedium plan, int regions, TraceFilter? trace, int[] relays)
    {
        var (layout, probe) = (new RegionLayout(plan.Topology, regions), CreateTestProbe());
        ConcurrentQueue<(int, Arrival)> heard = [];
        var host = Sys.ActorOf(RegionHost.Props(
            new MediumSetup(plan.Radio, 1, ScriptedNode.Props(plan.Pulses, heard), trace)
            {
                Relays = relays.ToHashSet(),
            },
            report => probe.Tell(report)));
        host.Tell(
            new AddRegions([.. Enumerable.Range(0, regions).Select(region => layout.Plan(region, Instant.Zero))]));
        host.Tell(new Stage(0, Instant.Zero, plan.End, plan.Commands, Samples: false, IsLast: false, Pace: null));
        host.Tell(new Stage(1, plan.End, plan.End, [], Samples: false, IsLast: true, Pace: null));

        var patience = TimeSpan.FromMinutes(1);
        HostReport[] reports =
            [await probe.ExpectMsgAsync<HostReport>(patience), await probe.ExpectMsgAsync<HostReport>(patience)];
        return ([.. reports.SelectMany(report => report.Regions)], [.. heard]);
    }
}
