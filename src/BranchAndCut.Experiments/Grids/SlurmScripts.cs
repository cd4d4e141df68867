using BranchAndCut.Crude.Files;

namespace BranchAndCut.Experiments.Grids;

/// <summary>A grid as a Slurm job array of shards, and a job that merges them.</summary>
internal static class SlurmScripts
{
    /// <summary>Slurm's default MaxArraySize allows indices up to this.</summary>
    private const int MaxTasks = 1000;

    /// <summary>Returns the script to run.</summary>
    public static string Write(Grid grid, IReadOnlyList<string> program)
    {
        static string Quoted(string word) => "'" + word.Replace("'", "'\\''", StringComparison.Ordinal) + "'";
        int runs = grid.Runs().Count,
            tasks = Math.Min(runs, MaxTasks);
        var settings = grid.Variants.Select(variant => variant.Settings).ToList();
        double seconds =
            Math.Ceiling((double)runs / tasks) * (settings.Max(each => each.TimeLimit ?? 0) + GridRunner.GraceSeconds);
        string command = string.Join(
            ' ',
            program.Append("compare").Append("--output").Append(grid.Folder).Select(Quoted)
        );
        AtomicFile.CreateFolder(Path.Combine(grid.Folder, "logs"));
        AtomicFile.WriteText(
            Path.Combine(grid.Folder, "array.sbatch"),
            Invariant(
                    $"""
                    #!/bin/sh
                    #SBATCH --job-name=crudecut
                    #SBATCH --array=1-{tasks}
                    #SBATCH --cpus-per-task={settings.Max(each => each.Threads)}
                    #SBATCH --mem={Math.Ceiling(settings.Max(each => each.MemoryLimit ?? 0)) + 256}M
                    #SBATCH --time={Math.Ceiling(seconds / 60) + 1}
                    #SBATCH --output=logs/%A_%a.log
                    exec {command} --shard "$SLURM_ARRAY_TASK_ID/{tasks}"

                    """
                )
                .ReplaceLineEndings("\n")
        );
        AtomicFile.WriteText(
            Path.Combine(grid.Folder, "merge.sbatch"),
            $"""
            #!/bin/sh
            #SBATCH --job-name=crudecut-merge
            #SBATCH --mem=1024M
            #SBATCH --time=20
            #SBATCH --output=logs/merge.log
            exec {command} --merge

            """.ReplaceLineEndings("\n")
        );
        string submit = Path.Combine(grid.Folder, "submit.sh");
        AtomicFile.WriteText(
            submit,
            $$"""
            #!/bin/sh
            # Arguments go to sbatch, such as --partition=NAME. Submitting again runs only what is missing.
            set -e
            cd {{Quoted(grid.Folder)}}
            array=$(sbatch --parsable "$@" array.sbatch)
            sbatch --dependency="afterany:${array%%;*}" "$@" merge.sbatch

            """.ReplaceLineEndings("\n")
        );
        return submit;
    }
}
