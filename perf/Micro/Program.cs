using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;

// In this process, because a rebuild for each run would take longer than all the measurements.
var job = Job
    .Default.WithToolchain(InProcessNoEmitToolchain.Instance)
    .WithIterationTime(Perfolizer.Horology.TimeInterval.FromMilliseconds(100))
    .WithWarmupCount(4)
    .WithIterationCount(10);
var config = DefaultConfig
    .Instance.AddJob(job)
    .AddDiagnoser(MemoryDiagnoser.Default)
    .WithArtifactsPath("artifacts/micro");
BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args.Length > 0 ? args : ["--filter", "*"], config);
