using ChemNet.Analysis.Fluid;
using ChemNet.Analysis.Networks;
using ChemNet.Chemistry.Notation;

namespace ChemNet.Analysis.Tests.Networks;

public sealed class NetworkStructureTests
{
    [Theory]
    // Reversible binding, a cycle of three, and Michaelis and Menten's enzyme.
    [InlineData("A + B <> C", 2, 1, 1, 0, true)]
    [InlineData("A -> B; B -> C; C -> A", 3, 1, 2, 0, true)]
    [InlineData("A + E <> C; C -> B + E", 3, 1, 2, 0, false)]
    // Feinberg's example with two linkage classes.
    [InlineData("A <> 2 B; A + C <> D; D -> B + E; B + E -> A + C", 5, 2, 3, 0, true)]
    // Edelstein's network, Lotka and Volterra's, Schlögl's, the Brusselator and the futile cycle.
    [InlineData("A <> 2 A; A + B <> C; C <> B", 5, 2, 2, 1, true)]
    [InlineData("A -> 2 A; A + B -> 2 B; B -> 0", 6, 3, 2, 1, false)]
    [InlineData("0 <> A; 2 A <> 3 A", 4, 2, 1, 1, true)]
    [InlineData("0 <> A; A -> B; 2 A + B -> 3 A", 5, 2, 2, 1, false)]
    [InlineData("A + E <> C; C -> B + E; B + F <> D; D -> A + F", 6, 2, 3, 1, false)]
    // Horn and Jackson's network, and the double phosphorylation cycle.
    [InlineData("3 A -> A + 2 B; A + 2 B -> 3 B; 3 B -> 2 A + B; 2 A + B -> 3 A", 4, 1, 1, 2, true)]
    [InlineData(
        "A + E <> D; D -> B + E; B + E <> G; G -> C + E; C + F <> H; H -> B + F; B + F <> I; I -> A + F", 10, 2, 6, 2,
        false)]
    public void Textbook_networks_have_their_known_structure(
        string reactions, int complexes, int linkageClasses, int rank, int deficiency, bool weaklyReversible)
    {
        var lines = reactions.Split(';').SelectMany(reaction => reaction.Split("<>") is [var left, var right]
            ? [$"{left} -> {right} @ 1", $"{right} -> {left} @ 1"]
            : new[] { $"{reaction} @ 1" });
        var text = string.Join('\n', "ABCDEFGHI".Select(name => $"species {name}").Concat(lines));

        var found = NetworkStructure.Of(ReactionFile.Parse(text, "textbook.rxn"));

        Assert.Equal(
            (complexes, linkageClasses, rank, deficiency, weaklyReversible),
            (found.Complexes, found.LinkageClasses, found.Rank, found.Deficiency, found.WeaklyReversible));
    }

    [Fact]
    public void A_constant_belongs_to_the_coefficient_and_not_to_the_complex()
    {
        var network = ReactionFile.Parse("species S\nconst Z = 5\nZ -> Z + S @ 1\nS -> 0 @ 1", "feed.rxn");

        Assert.Equal(new NetworkStructure(1, 2, 2, 1, 1, true), NetworkStructure.Of(network));
    }

    [Theory]
    [InlineData("basic", "kind: ring, nodes: 25, directed: true", 25, 24, true)]
    [InlineData("disperser", "kind: lattice, nodes: 25, k: 3", 25, 24, true)]
    [InlineData("robust", "kind: lattice, nodes: 25, k: 3", 26, 25, true)]
    [InlineData("basic", "links: [[1, 2], [2, 3]], directed: true", 3, 2, false)]
    public void The_whole_network_has_deficiency_zero_as_in_appendix_B(
        string protocol, string topology, int complexes, int rank, bool weaklyReversible)
    {
        var scenario = Given.Scenario($"protocol.kind={protocol}; topology={{{topology}}}");

        var found = NetworkStructure.Of(LinearModel.Of(scenario)!.Conversions());

        Assert.Equal(
            (complexes, rank, 0, weaklyReversible),
            (found.Complexes, found.Rank, found.Deficiency, found.WeaklyReversible));
    }
}
