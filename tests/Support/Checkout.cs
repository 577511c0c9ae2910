namespace ChemNet.Support;

/// <summary>Finds the source tree that the tests were built from, and the reference data beside it.</summary>
public static class Checkout
{
    public static string Root { get; } = FindRoot();

    public static string File(string relativePath) => Path.Combine(Root, relativePath);

    /// <summary>A third party's data file. These are not ours to ship, so they live outside the tree.</summary>
    public static string Data(string relativePath = "") => Path.GetFullPath(Path.Combine(
        Environment.GetEnvironmentVariable("CHEMNET_DATA") ?? Path.Combine(Root, "..", "shared", "data"),
        relativePath));

    /// <summary>The full path of a program on PATH, or null.</summary>
    public static string? Program(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, name))
        .FirstOrDefault(System.IO.File.Exists);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!System.IO.File.Exists(Path.Combine(folder.FullName, "Actors.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        return folder.FullName;
    }
}
