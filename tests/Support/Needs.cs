namespace ChemNet.Support;

/// <summary>
/// What a test needs beyond the .NET SDK: one of these names, a program on PATH, or an absolute path.
/// </summary>
public static class Needs
{
    public const string Data = "reference data";
    public const string Linux = "Linux";
    public const string Root = "root";

    /// <summary>Why a test must be skipped here, or null if it can run.</summary>
    public static string? Unmet(string[] needs) =>
        needs.Where(need => !Has(need)).ToArray() is { Length: > 0 } missing
            ? $"Needs {string.Join(", ", missing)}."
            : null;

    private static bool Has(string need) => need switch
    {
        Data => Directory.Exists(Checkout.Data()),
        Linux => OperatingSystem.IsLinux(),
        Root => Environment.IsPrivilegedProcess,
        _ => Path.IsPathRooted(need) ? Path.Exists(need) : Checkout.Program(need) is not null,
    };
}

public sealed class FactNeedingAttribute : FactAttribute
{
    public FactNeedingAttribute(params string[] needs) => Skip = Needs.Unmet(needs);
}

public sealed class TheoryNeedingAttribute : TheoryAttribute
{
    public TheoryNeedingAttribute(params string[] needs) => Skip = Needs.Unmet(needs);
}
