using System.CommandLine;
using System.Text.RegularExpressions;

namespace ChemNet.Cli.Tests;

public class ManualTests
{
    private static IEnumerable<string> Pages => Directory.GetFiles(Checkout.File("docs"), "*.md")
        .Concat(Directory.GetFiles(Checkout.Root, "*.md"));

    [Fact]
    public void The_command_reference_has_exactly_the_flags_of_each_command()
    {
        var sections = File.ReadAllText(Checkout.File("docs/commands.md")).Split("\n## ").Skip(1);
        var documented = sections.SelectMany(section => Regex.Matches(section, @"(?m)^\| `[^`]*")
            .SelectMany(row => Regex.Matches(row.Value, "--[a-z-]+"))
            .Select(flag => $"{section.Split('\n')[0]} {flag}"));
        var accepted = Commands.Root().Subcommands
            .SelectMany(command => FlagsOf(command).Select(flag => $"{command.Name} {flag}"));

        Assert.Equal(accepted.Distinct().Order(), documented.Distinct().Order());

        static IEnumerable<string> FlagsOf(Command command) =>
            command.Options.Where(option => !option.Hidden).Select(option => option.Name)
                .Concat(command.Subcommands.SelectMany(FlagsOf));
    }

    [Fact]
    public void Every_command_line_in_the_manual_is_one_that_the_tool_accepts()
    {
        var lines = Pages.SelectMany(page => Regex.Matches(
            File.ReadAllText(page).Replace("\\\n", " "), @"(?m)^(?:\$ )?chemnet ([^#&|>\n]*)")).ToList();

        Assert.NotEmpty(lines);
        Assert.All(lines.Select(line => line.Groups[1].Value.Replace('\'', '"')), line =>
            Assert.Empty(Commands.Root().Parse(line).Errors));
    }

    [Fact]
    public void Every_link_in_the_manual_leads_to_a_file_and_a_heading() => Assert.All(Pages, page =>
    {
        foreach (Match link in Regex.Matches(File.ReadAllText(page), @"\]\((?!\w+:)([^)#]*)(?:#([^)]+))?\)"))
        {
            var target = link.Groups[1].Length == 0 ? page : Path.Combine(page, "..", link.Groups[1].Value);
            target = Path.GetFullPath(target);
            Assert.True(Path.Exists(target), link.Value);
            if (link.Groups[2].Success)
                Assert.Contains(link.Groups[2].Value, File.ReadLines(target).Where(IsHeading).Select(Anchor));
        }

        static bool IsHeading(string line) => line.StartsWith('#');

        static string Anchor(string heading) =>
            Regex.Replace(heading.ToLowerInvariant(), @"[^\w -]", "").Trim().Replace(' ', '-');
    });
}
