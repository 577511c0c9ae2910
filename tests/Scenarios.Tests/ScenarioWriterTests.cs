namespace ChemNet.Scenarios.Tests;

public sealed class ScenarioWriterTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(Given.Everything)]
    [InlineData(Given.Ring)]
    [InlineData(Given.Ring + "protocol: {kind: gossip-randomized}\nradio: {model: collision}")]
    [InlineData(Given.Ring + "protocol: {kind: basic, count_degree_for: 1.001s}")]
    [InlineData("duration: 1\ntopology: {kind: grid, nodes: 12, torus: true}\nreadings: {default: 3}")]
    [InlineData("duration: 1\ntopology: {kind: geometric, nodes: 50}\nreadings: {values: [1], default: 3}")]
    [InlineData("duration: 1\ntopology: {links: [['null', 'a, b', 50%], ['#', 007]]}\nreadings: {values: {'#': 1}, default: 2}")]
    public void A_saved_scenario_reads_back_the_same_and_saves_the_same_again(string text)
    {
        var original = Given.Parse(text, "seed=99");
        ScenarioWriter.Write(original, _scratch.PathOf("first"));
        var again = ScenarioFile.Load(_scratch.PathOf("first/scenario.yaml"));
        ScenarioWriter.Write(again, _scratch.PathOf("second"));

        Assert.Equal(Given.Fingerprint(original), Given.Fingerprint(again));
        var saved = File.ReadAllText(_scratch.PathOf("first/scenario.yaml"));
        Assert.Equal(saved, File.ReadAllText(_scratch.PathOf("second/scenario.yaml")));
        Assert.DoesNotContain("auto", saved);
    }
}
