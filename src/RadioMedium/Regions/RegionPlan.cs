namespace ChemNet.RadioMedium.Regions;

/// <summary>A node whose pulses reach a region.</summary>
/// <param name="Node">Its index in the topology.</param>
/// <param name="Key">Made from its id. It names the node's random streams.</param>
internal readonly record struct Speaker(int Node, ulong Key);

/// <summary>The way from a speaker to one member of a region.</summary>
/// <param name="Delivery">The chance that a pulse gets through, or <see cref="OutOfRange"/>.</param>
internal readonly record struct Hop(int Member, float Delivery)
{
    /// <summary>Not a link: the speaker is too far away to be heard, but near enough to collide.</summary>
    public const float OutOfRange = -1;
}

/// <summary>A region's share of the topology. Its members all start off, and come on by command.</summary>
/// <param name="Start">Its first window.</param>
/// <param name="Speakers">The members, ascending, and then the outsiders that reach any of them.</param>
/// <param name="Hops">By speaker.</param>
/// <param name="InDegrees">By member.</param>
/// <param name="Neighbours">By member: the nodes at the far end of its links, in any region.</param>
/// <param name="Adjacent">The regions that it reaches or that reach it.</param>
/// <param name="Audiences">By member: the places in <paramref name="Adjacent"/> of the regions that it reaches.</param>
internal sealed record RegionPlan(
    int Number,
    Instant Start,
    Speaker[] Speakers,
    Rows<Hop> Hops,
    int[] InDegrees,
    Rows<int> Neighbours,
    int[] Adjacent,
    Rows<int> Audiences)
{
    public int MemberCount => InDegrees.Length;

    public ReadOnlySpan<Speaker> Members => Speakers.AsSpan(0, MemberCount);

    /// <summary>A node's place among the members; negative if it is not one.</summary>
    public int MemberOf(int node) => Members.BinarySearch(new ByNode(node));

    private readonly struct ByNode(int node) : IComparable<Speaker>
    {
        public int CompareTo(Speaker other) => node.CompareTo(other.Node);
    }
}
