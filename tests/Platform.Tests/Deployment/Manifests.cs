using System.Diagnostics;
using k8s;
using k8s.Models;

namespace Sequential.Platform.Tests;

/// <summary>What <c>kubectl apply -k</c> would send, parsed strictly: an unknown field or a wrong type throws.</summary>
internal sealed class Manifests(List<object> objects)
{
    public static string Folder { get; } = Path.Combine(ToolProcess.Checkout, "k8s");

    public V1Deployment Silos => All<V1Deployment>().Single();

    public IEnumerable<V1PodTemplateSpec> Pods =>
        All<V1StatefulSet>().Select(set => set.Spec.Template).Append(Silos.Spec.Template);

    public static async Task<Manifests> RenderAsync(string overlay)
    {
        var rendered = await RunAsync("kubectl", "kustomize", Path.Combine(Folder, overlay));
        if (rendered.Error.Contains("must be a file", StringComparison.Ordinal))
        {
            rendered = await RenderWithKubectl120Async(overlay);
        }

        return new(KubernetesYaml.LoadAllFromString(rendered.Succeeded(), null, strict: true));
    }

    public static async Task<V1Secret> TrialSecretAsync() =>
        KubernetesYaml.Deserialize<V1Secret>((await RunAsync(Path.Combine(Folder, "trial", "secret"))).Succeeded(), strict: true);

    public IEnumerable<T> All<T>() => objects.OfType<T>();

    // Debian 12 has that version, which wants a folder under "bases". Later ones warn about that word.
    private static async Task<ToolResult> RenderWithKubectl120Async(string overlay)
    {
        using var copy = new TemporaryFolder();
        foreach (var file in Directory.EnumerateFiles(Folder, "*.yaml", SearchOption.AllDirectories))
        {
            var target = new FileInfo(copy.Combine(Path.GetRelativePath(Folder, file)));
            target.Directory?.Create();
            var text = await File.ReadAllTextAsync(file);
            await File.WriteAllTextAsync(
                target.FullName, text.Replace("resources:\n  - ../base\n", "bases:\n  - ../base\nresources:\n"));
        }

        return await RunAsync("kubectl", "kustomize", copy.Combine(overlay));
    }

    private static async Task<ToolResult> RunAsync(string program, params string[] arguments)
    {
        // With no cluster to name, kubectl cannot ask the developer's own for its version.
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["KUBECONFIG"] = "/dev/null";
        start.Environment.Remove("KUBERNETES_SERVICE_HOST");
        using var process = Process.Start(start)!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return new(process.ExitCode, await output, await error);
    }
}
