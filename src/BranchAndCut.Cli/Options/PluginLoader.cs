using System.Reflection;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Search;

namespace BranchAndCut.Cli.Options;

/// <summary>
/// Finds the public classes of an assembly that implement a plug-in interface. Their constructor takes nothing, or the
/// crude model.
/// </summary>
internal static class PluginLoader
{
    /// <summary>Makers of the plug-ins. Given no crude model, one that needs it is refused.</summary>
    public static List<Func<CrudeModel?, IPlugin>> Load(string[]? paths)
    {
        var makers = new List<Func<CrudeModel?, IPlugin>>();
        foreach (string path in paths ?? [])
            makers.AddRange(TypesIn(path).Select(type => MakerOf(path, type)));
        return makers;
    }

    private static List<Type> TypesIn(string path)
    {
        if (!File.Exists(path))
            throw new InvalidInputException($"{path}: there is no such plug-in file");
        try
        {
            // Assemblies that the program has itself are shared; others are looked for beside the plug-in.
            var types = Assembly
                .LoadFrom(Path.GetFullPath(path))
                .GetExportedTypes()
                .Where(type => type.IsAssignableTo(typeof(IPlugin)) && !type.IsAbstract)
                .ToList();
            return types.Count > 0
                ? types
                : throw new InvalidInputException(
                    $"{path}: no public class here implements a plug-in interface, such as ISeparator"
                );
        }
        catch (Exception error)
            when (error is IOException or BadImageFormatException or TypeLoadException or ReflectionTypeLoadException)
        {
            throw new InvalidInputException($"{path}: cannot be loaded as a .NET assembly: {error.Message}");
        }
    }

    private static Func<CrudeModel?, IPlugin> MakerOf(string path, Type type)
    {
        ConstructorInfo? withModel = type.GetConstructor([typeof(CrudeModel)]),
            without = type.GetConstructor([]);
        if (withModel is null && without is null)
            throw new InvalidInputException(
                $"{path}: plug-in {type.FullName} needs a public constructor that takes nothing or a CrudeModel"
            );
        return crude =>
        {
            try
            {
                object plugin =
                    crude is not null && withModel is not null
                        ? withModel.Invoke([crude])
                        : without?.Invoke([])
                            ?? throw new InvalidInputException(
                                $"{path}: plug-in {type.FullName} works on crude instances, not on general models"
                            );
                return (IPlugin)plugin;
            }
            catch (TargetInvocationException error)
            {
                throw new InvalidInputException(
                    $"{path}: plug-in {type.FullName} failed to start: {error.InnerException?.Message}"
                );
            }
        };
    }
}
