using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using k8s.Models;

namespace Sequential.Platform.Tests;

/// <summary>Runs a pod's containers as processes, with their own commands and environment, on loopback and free ports.</summary>
internal sealed class LocalPod(V1PodSpec spec, IDictionary<string, string> secret, IPAddress podAddress) : IDisposable
{
    private readonly V1Container _silo = spec.Containers.Single();
    private readonly Dictionary<string, int> _ports =
        spec.Containers.Single().Ports.ToDictionary(port => port.Name, _ => FreePort.Next());
    private readonly TemporaryFolder _secretFiles = new();
    private Process? _process;

    public HttpClient Http { get; } = new();

    public ConcurrentQueue<string> Log { get; } = new();

    /// <summary>Does as the kubelet does: the init containers, the silo, and its startup probe.</summary>
    public async Task StartAsync()
    {
        foreach (var container in spec.InitContainers)
        {
            (await ToolProcess.RunAsync(Arguments(container), null, Environment(container))).Succeeded();
        }

        Http.BaseAddress = new($"http://127.0.0.1:{_ports["http"]}/api/v1/");
        _process = ToolProcess.Start(Arguments(_silo), Environment(_silo));
        _process.ErrorDataReceived += (_, line) => Log.Enqueue(line.Data ?? "");
        _process.BeginErrorReadLine();
        await Eventually.TrueAsync(async () => _process.HasExited || await PassesAsync(silo => silo.StartupProbe));
        Assert.False(_process.HasExited, string.Join('\n', Log));
    }

    public async Task<bool> PassesAsync(Func<V1Container, V1Probe> probe)
    {
        var get = probe(_silo).HttpGet;
        using var kubelet = new HttpClient { BaseAddress = new($"http://127.0.0.1:{_ports[get.Port.Value]}") };
        return await kubelet.ProbeAsync(get.Path) == HttpStatusCode.OK;
    }

    public void Dispose()
    {
        _process?.Kill();
        _process?.Dispose();
        Http.Dispose();
        _secretFiles.Dispose();
    }

    private static List<string> Arguments(V1Container container)
    {
        Assert.Equal(Path.GetFileName(ToolProcess.Executable), container.Command[0]);
        return [.. container.Command.Skip(1), .. container.Args ?? []];
    }

    private Dictionary<string, string> Environment(V1Container container) => container.Env.ToDictionary(
        variable => variable.Name,
        variable => variable switch
        {
            { ValueFrom.SecretKeyRef.Key: { } key } => secret[key],
            { ValueFrom.FieldRef.FieldPath: "status.podIP" } => $"{podAddress}",
            { Name: "SEQUENTIAL_URLS" } => $"http://127.0.0.1:{InPlaceOf("http", variable.Value.Replace("http://*:", ""))}",
            { Name: "SEQUENTIAL_SILOPORT" } => $"{InPlaceOf("silo", variable.Value)}",
            _ => Mounted(container, variable.Value) ?? variable.Value,
        });

    /// <summary>
    /// A copy of the file that the container would find at <paramref name="path"/>, if a Secret puts one there.
    /// </summary>
    private string? Mounted(V1Container container, string path)
    {
        var key = (
            from mount in container.VolumeMounts
            from item in spec.Volumes.Single(volume => volume.Name == mount.Name).Secret?.Items ?? []
            where $"{mount.MountPath}/{item.Path}" == path
            select item.Key).SingleOrDefault();
        if (key is null)
        {
            return null;
        }

        File.WriteAllText(_secretFiles.Combine(key), secret[key]);
        return _secretFiles.Combine(key);
    }

    private int InPlaceOf(string portName, string setting)
    {
        Assert.Equal($"{_silo.Ports.Single(port => port.Name == portName).ContainerPort}", setting);
        return _ports[portName];
    }
}
