using ChemNet.Analysis.Paper.Experiments;
using ChemNet.Analysis.Reports;
using ChemNet.Results;

namespace ChemNet.Analysis.Paper;

/// <summary>Runs the paper's experiments, and sets each of its claims beside what was measured.</summary>
internal static class Reproduction
{
    public const string PageName = "index.html";

    /// <summary>In the order of the paper, by the name that picks each on the command line.</summary>
    public static OrderedDictionary<string, Func<Laboratory, Task<Finding>>> Experiments { get; } = new()
    {
        ["two-nodes"] = Convergence.TwoNodesAsync,
        ["topologies"] = Topologies.RunAsync,
        ["table-1"] = TableOne.RunAsync,
        ["changing-readings"] = Convergence.ChangingReadingsAsync,
        ["gossip"] = AgainstGossip.RunAsync,
        ["neighbours"] = Neighbours.RunAsync,
        ["delta"] = Perturbations.DeltaAsync,
        ["faults"] = Perturbations.FaultsAsync,
        ["leave-and-join"] = Perturbations.LeaveAndJoinAsync,
        ["four-nodes"] = FourNodes.RunAsync,
        ["collisions"] = OpenQuestions.CollisionsAsync,
        ["unbalanced"] = OpenQuestions.UnbalancedAsync,
    };

    /// <param name="only">Names of experiments; none stands for all.</param>
    public static async Task<IReadOnlyList<Claim>> RunAsync(Laboratory laboratory, IReadOnlyCollection<string> only)
    {
        var chosen = Experiments.Where(experiment => only.Count == 0 || only.Contains(experiment.Key)).ToList();
        var findings = await Task.WhenAll(chosen.Select(experiment => Task.Run(() => experiment.Value(laboratory))));
        Claim[] claims = [.. findings.SelectMany(finding => finding.Claims)];
        Csv.Save(
            Path.Combine(laboratory.Folder, "claims.csv"),
            ["experiment", "source", "claim", "test", "measured", "verdict", "why"],
            chosen.Zip(findings).SelectMany(pair => pair.Second.Claims, (pair, claim) => new object?[]
            {
                pair.First.Key, claim.Source, claim.Statement, claim.Test, claim.Measured, claim.Verdict,
                claim.Holds ? null : claim.Why,
            }));

        var page = new Page(
            "The paper, claim by claim",
            "Monti, Sanguinetti, Tschudin and Luise, “A Chemistry-Inspired Framework for Achieving Consensus in "
            + "Wireless Sensor Networks”");
        page.Verdict(
            claims.All(claim => claim.Holds) ? Tone.Good : Tone.Doubtful,
            Tally(claims),
            claims.Where(claim => !claim.Holds).Select(claim => $"{claim.Source}, {claim.Verdict}: {claim.Statement}"));
        if (laboratory.Edited.Count > 0)
        {
            page.Verdict(
                Tone.Bad,
                "These results come from edited scenarios",
                $"Changed: {string.Join(", ", laboratory.Edited)}. The tests and the text still describe the built-in "
                + "ones. Delete a file from scenarios/ to get the built-in one back.");
        }
        page.Text("Every verdict is computed from this run by the test beside it. Where the paper gives no number, the "
            + "test is our reading of its words. “Emulated” means sensor actors on the radio medium, and “fluid” means "
            + "the differential equations. scenarios/ holds the files to copy and edit, runs/ every run, and figures/ "
            + "each figure as SVG and CSV. Bands are 95% confidence intervals of the mean over seeds.");
        page.Add(Html.Of($"""
            <p>{chosen.Zip(
                findings, (experiment, finding) => Html.Of($"<a href=\"#{experiment.Key}\">{finding.Title}</a> ·"))}
            <a href="claims.csv">All claims as CSV</a></p>
            """));
        foreach (var (experiment, finding) in chosen.Zip(findings))
            Write(finding, experiment.Key, page, laboratory.Folder);
        page.Save(Path.Combine(laboratory.Folder, PageName));
        return claims;
    }

    public static string Tally(IReadOnlyList<Claim> claims) =>
        $"{claims.Count(claim => claim is { IsThePapers: true, Holds: true })} of the paper's "
        + $"{claims.Count(claim => claim.IsThePapers)} claims reproduced, and "
        + $"{claims.Count(claim => claim is { IsThePapers: false, Holds: true })} of our own "
        + $"{claims.Count(claim => !claim.IsThePapers)} held";

    private static void Write(Finding finding, string anchor, Page page, string folder)
    {
        page.Add(Html.Of($"<h2 id=\"{anchor}\">{finding.Title}</h2>")).Text(finding.Method).Table(
            ["Claim", "Test", "Measured", "Verdict"],
            finding.Claims.Select(claim => new object[]
            {
                Html.Of($"<b>{claim.Source}.</b> {claim.Statement}"),
                claim.Test,
                claim.Measured,
                Html.Of($"<b>{(claim.Holds ? "✓" : "✗")}&nbsp;{claim.Verdict}</b>"),
            }));
        foreach (var claim in finding.Claims.Where(claim => claim is { Holds: false, Why: not null }))
            page.Verdict(Tone.Doubtful, $"Not reproduced: “{claim.Statement}”", claim.Why!);
        foreach (var table in finding.Tables)
        {
            Csv.Save(Path.Combine(folder, $"{table.Name}.csv"), table.Headings, table.Rows);
            page.Table(
                table.Headings,
                table.Rows.Select(
                    row => row.Select(cell => cell is double number ? Readable.Number(number, 3) : cell)));
        }
        foreach (var figure in finding.Figures)
        {
            figure.Save(Path.Combine(folder, "figures"));
            page.Figure(figure.Chart, figure.Caption);
        }
    }
}
