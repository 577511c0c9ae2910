using System.CommandLine;
using ChemNet.Analysis.Paper;
using ChemNet.Chemistry;
using ChemNet.Scenarios.Text;

namespace ChemNet.Cli.Science;

internal sealed class PaperCommand : Command
{
    private readonly Option<bool> _full = new("--full") { Description = "Add 250 and 1,000 sensors to Table I." };

    private readonly Option<string?> _only = new("--only")
    {
        Description = $"Run just these experiments: {string.Join(", ", Reproduction.Experiments.Keys)}.",
        HelpName = "A,B",
    };

    private readonly BatchArguments _batch;

    public PaperCommand()
        : base("paper", "Reproduce the paper's figures and tables, and set each claim beside what was measured.")
    {
        _batch = new(this);
        Add(_full);
        Add(_only);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult given, CancellationToken cancel)
    {
        var only = given.GetValue(_only)?.Split(',', StringSplitOptions.TrimEntries) ?? [];
        if (only.FirstOrDefault(name => !Reproduction.Experiments.ContainsKey(name)) is { } unknown)
        {
            throw new Place("--only").Error(
                $"there is no experiment {UserText.Quote(unknown)}. "
                + Spelling.Suggest(unknown, Reproduction.Experiments.Keys));
        }
        if (given.GetValue(_full) && only.Length > 0 && !only.Contains("table-1"))
            throw new Place("--full").Error("this only enlarges table-1. Add that to --only, or leave --full out.");
        using var store = _batch.Open(given);
        try
        {
            var laboratory = new Laboratory(store, given.GetValue(_full), cancel);
            foreach (var file in laboratory.Edited)
                Console.Error.WriteLine($"warning: using your edits to {file}. Delete it to get the built-in one.");
            var claims = await BatchArguments.ResumablyAsync(Reproduction.RunAsync(laboratory, only));
            foreach (var claim in claims)
                Console.WriteLine($"{claim.Verdict,-15} {claim.Source}: {claim.Statement}\n{"",-18}{claim.Measured}");
            Console.WriteLine($"\n{Reproduction.Tally(claims)}.");
            Console.WriteLine($"Page: {Path.Combine(store.Folder, Reproduction.PageName)}");
            return ExitCode.Done;
        }
        catch (TrialFailedException failure)
        {
            Console.Error.WriteLine($"chemnet: {failure.Message}");
            return ExitCode.Failed;
        }
    }
}
