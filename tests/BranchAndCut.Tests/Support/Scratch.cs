using BranchAndCut.Cli;
using BranchAndCut.Cli.Files;
using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Tests.Support;

internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("crudecut-test-").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Save(string name, Instance plant) =>
        InstanceForms.Save(
            new OutputGuard(new Terminal(TextWriter.Null, TextWriter.Null, false, default), force: true),
            this[name],
            plant
        );

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
