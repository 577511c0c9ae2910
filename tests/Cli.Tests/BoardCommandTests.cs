using System.Text.Json.Nodes;

namespace ChemNet.Cli.Tests;

public sealed class BoardCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [FirmwareFact]
    public async Task A_simulated_board_answers_a_probe_runs_on_a_worker_and_is_replayed_once_it_is_gone()
    {
        File.Copy(Firmware.Simulator, _scratch.PathOf("image.elf"));
        _scratch.Write("lab.yaml", """
            duration: 1s
            topology: {kind: complete, nodes: 4}
            readings: {values: [10, 10, 10, 70]}
            radio: {latency: 50ms}
            boards: [{node: 4, port: ./port, worker: local-1, timeout: 30s}]
            """);
        using var board = new Launched(_scratch, "board simulate --firmware image.elf --link port --adc 1000");
        await board.SaysAsync("Ctrl-C unplugs it");

        using var probe = new Launched(_scratch, "board probe port --json --timeout 60");
        await probe.ExitsAsync(ExitCode.Done);
        Assert.Equal(1000, (int)JsonNode.Parse(await probe.Output)!["adc"]!);

        using var run = new Launched(_scratch, "run lab.yaml --workers 1 --out first");
        await run.ExitsAsync(ExitCode.Done);
        var line = JsonNode.Parse(File.ReadAllText(_scratch.PathOf("first/summary.json")))!["boards"]![0]!;
        Assert.True((bool)line["connected"]! && (long)line["frames_in"]! > 0, line.ToString());

        board.Signal("TERM");
        await board.ExitsAsync(ExitCode.Interrupted);
        using var replay = new Launched(_scratch, "replay first --out second");
        await replay.ExitsAsync(ExitCode.Done);
        Assert.Equal(
            File.ReadAllText(_scratch.PathOf("first/states.csv")),
            File.ReadAllText(_scratch.PathOf("second/states.csv")));
    }

    [TheoryNeeding(Needs.Linux)]
    [InlineData("board probe nowhere --timeout 0.1", "there is no port nowhere")]
    [InlineData("board simulate --link port --firmware notes.txt", "not an ELF image for the MSP430")]
    [InlineData("board simulate --link port --damage 5", "--damage cannot be '5'")]
    [InlineData("replay nowhere", "there is no such folder")]
    public async Task Bad_input_gets_its_cause_and_exit_code_2(string arguments, string cause)
    {
        _scratch.Write("notes.txt", "not firmware");
        using var chemnet = new Launched(_scratch, arguments);
        await chemnet.ExitsAsync(ExitCode.BadInput);
        Assert.Contains(cause, chemnet.Said);
    }

    public void Dispose() => _scratch.Dispose();
}
