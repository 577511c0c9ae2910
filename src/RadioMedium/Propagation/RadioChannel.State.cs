using System.Runtime.CompilerServices;
using ChemNet.Core;
using ChemNet.Protocols.Pulses;
using ChemNet.RadioMedium.Regions;

namespace ChemNet.RadioMedium.Propagation;

// A channel saves only its members' pulses. Those of outsiders are saved by their own regions, which keep them just as
// long. Cuts and jams are not saved, because a restored region is sent their commands again.
internal sealed partial class RadioChannel
{
    // Each waits here for its jam's command.
    private readonly Dictionary<int, ReadOnlyMemory<byte>> _savedJammers = [];
    private int _savedVersion;

    /// <summary>Adds the pulses on the air to a state that has each member already.</summary>
    /// <param name="archive">Holds their bytes, after any that it has.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Save(RegionState state, StateArchive archive)
    {
        // The last row has the bursts and the outsiders' pulses.
        var (pulses, members) = (_pulses.Items.ToArray(), _plan.MemberCount);
        var byMember = Rows.Sort(
            members + 1, pulses.Length, at => pulses[at].Source < 0 ? members : Math.Min(pulses[at].Source, members));
        for (var member = 0; member < members; member++)
            state.Nodes[member] = state.Nodes[member] with { OnAir = Saved(null, byMember[member], member) };
        foreach (var (number, saved) in _savedJammers)
            state.Jammers[number] = saved;
        foreach (var (number, jammer) in _jammers)
            state.Jammers[number] = Saved(jammer, byMember[members], ~number);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        ReadOnlyMemory<byte> Saved(Jammer? jammer, ReadOnlySpan<int> places, int source)
        {
            var start = archive.Saved.Length;
            jammer?.SaveOrRestore(archive);
            foreach (var place in places)
            {
                if (pulses[place].Source == source)
                    pulses[place].Pulse.Pass(archive, _values);
            }
            return archive.Saved[start..];
        }
    }

    /// <param name="state">With a node for each of the plan's sources, in their order.</param>
    public void Restore(RegionState state)
    {
        _savedVersion = state.Version;
        foreach (var (source, node) in state.Nodes.Index().Where(each => !each.Item.OnAir.IsEmpty))
            RestorePulses(StateArchive.ForRestoring(node.OnAir, state.Version), source);
        foreach (var (number, saved) in state.Jammers)
            _savedJammers[number] = saved;
    }

    private void RestoreJammer(Jammer jammer, int number, ReadOnlyMemory<byte> saved)
    {
        var archive = StateArchive.ForRestoring(saved, _savedVersion);
        jammer.SaveOrRestore(archive);
        RestorePulses(archive, ~number);
    }

    private void RestorePulses(StateArchive archive, int source)
    {
        while (!archive.IsAtEnd)
            _pulses.Add(new Transmission(default(Pulse).Pass(archive, _values), source));
    }
}
