using ChemNet.Analysis.Charts;
using ChemNet.Results;
using ChemNet.Scenarios;

namespace ChemNet.Analysis.Reports;

/// <summary>Writes report.html and its figures from the other files of a result folder.</summary>
internal static class Report
{
    /// <param name="scenario">The run's, from a caller that has it at hand.</param>
    /// <returns>The page's path.</returns>
    public static string Write(string folder, Scenario? scenario = null)
    {
        var results = new ResultFolder(folder);
        var chart = new Chart("Estimates", Scale.Time, new Scale("estimate (reading units)"))
            .Line("mean estimate", results.Metrics().Select(row => (row.At.Seconds, row.Mean)), Palette.Blue)
            .Line("true mean", results.Metrics().Select(row => (row.At.Seconds, row.TrueMean)), Palette.Black);
        var path = results.PathOf(ResultFiles.Report);
        new Page(scenario?.Name ?? results.Summary.Name, $"{results.Summary.Nodes} sensors").Figure(chart).Save(path);
        return path;
    }
}
