using System.Globalization;
using k8s.Models;

namespace Sequential.Platform.Tests;

/// <summary>The mistakes that parse, and that a cluster would show only as a pod that never starts or is never reached.</summary>
[Trait("Pace", "Slow")]
public sealed class ManifestTests
{
    [Theory]
    [InlineData("base")]
    [InlineData("trial")]
    public async Task Every_reference_leads_somewhere(string overlay)
    {
        var (manifests, secret) = (await Manifests.RenderAsync(overlay), await Manifests.TrialSecretAsync());

        Assert.All(manifests.All<V1Service>(), service => Assert.All(
            service.Spec.Ports, port => Assert.Contains(port.TargetPort.Value, PortsOf(PodOf(service.Spec.Selector)))));
        Assert.All(manifests.All<V1NetworkPolicy>(), policy => Assert.All(policy.Spec.Ingress, rule =>
        {
            Assert.All(rule.Ports, port => Assert.Contains(port.Port.Value, PortsOf(PodOf(policy.Spec.PodSelector.MatchLabels))));
            Assert.All(
                rule.FromProperty ?? [], peer => Assert.Same(manifests.Silos.Spec.Template, PodOf(peer.PodSelector.MatchLabels)));
        }));
        Assert.All(manifests.All<V1StatefulSet>(), set => Assert.Same(set.Spec.Template, PodOf(set.Spec.Selector.MatchLabels)));

        V1LabelSelector[] ofSilos =
        [
            manifests.Silos.Spec.Selector,
            manifests.All<V1PodDisruptionBudget>().Single().Spec.Selector,
            .. manifests.Silos.Spec.Template.Spec.TopologySpreadConstraints.Select(spread => spread.LabelSelector),
        ];
        Assert.All(ofSilos, selector => Assert.Same(manifests.Silos.Spec.Template, PodOf(selector.MatchLabels)));
        var scaled = manifests.All<V2HorizontalPodAutoscaler>().Single().Spec.ScaleTargetRef;
        Assert.Equal((manifests.Silos.Kind, manifests.Silos.Name()), (scaled.Kind, scaled.Name));

        foreach (var pod in manifests.Pods)
        {
            var claims = manifests.All<V1StatefulSet>().Where(set => set.Spec.Template == pod)
                .SelectMany(set => set.Spec.VolumeClaimTemplates);
            var volumes = (pod.Spec.Volumes ?? []).Select(volume => volume.Name).Concat(claims.Select(claim => claim.Name()));
            Assert.All(
                Containers(pod).SelectMany(container => container.VolumeMounts), mount => Assert.Contains(mount.Name, volumes));
            Assert.All(
                (pod.Spec.Volumes ?? []).Select(volume => volume.ConfigMap?.Name).OfType<string>(),
                name => Assert.Contains(name, manifests.All<V1ConfigMap>().Select(map => map.Name())));
            Assert.All(
                Containers(pod).SelectMany(container => container.Env)
                    .Select(variable => variable.ValueFrom?.SecretKeyRef).OfType<V1SecretKeySelector>(),
                key => Assert.True(key.Name == secret.Name() && secret.StringData.ContainsKey(key.Key), key.Key));
        }

        V1PodTemplateSpec PodOf(IDictionary<string, string> selector) =>
            Assert.Single(manifests.Pods, pod => selector.All(pod.Metadata.Labels.Contains));
    }

    [Fact]
    public async Task The_trial_secret_names_the_trial_services_with_their_passwords()
    {
        var (manifests, secret) = (await Manifests.RenderAsync("trial"), (await Manifests.TrialSecretAsync()).StringData);

        Assert.All(["postgres", "postgres-owner", "rabbitmq"], key =>
        {
            var uri = new Uri(secret[key]);
            Assert.Contains(uri.Host, manifests.All<V1Service>().Select(service => service.Name()));
            Assert.EndsWith($":{secret[$"{key}-password"]}", uri.UserInfo);
        });
        Assert.NotEqual(secret["admin-key"], (await Manifests.TrialSecretAsync()).StringData["admin-key"]);
    }

    [Fact]
    public async Task The_silos_are_confined_and_have_time_to_drain()
    {
        var manifests = await Manifests.RenderAsync("base");
        var pod = manifests.Silos.Spec.Template;
        var silo = pod.Spec.Containers.Single();

        Assert.Equal((true, false), (pod.Spec.SecurityContext.RunAsNonRoot, pod.Spec.EnableServiceLinks));
        Assert.All(Containers(pod), container =>
        {
            Assert.True(container.SecurityContext is { ReadOnlyRootFilesystem: true, AllowPrivilegeEscalation: false });
            Assert.Contains(container.VolumeMounts, mount => mount.MountPath == "/tmp");
            Assert.Equal($"sequential:{typeof(Server).Assembly.GetName().Version?.ToString(3)}", container.Image);
        });
        Assert.DoesNotContain(silo.Env, variable => variable.ValueFrom?.SecretKeyRef?.Key == "postgres-owner");

        Assert.Contains(silo.Env, variable => variable.Name == "SEQUENTIAL_SILOCERTIFICATE");
        Assert.DoesNotContain(silo.Env, variable => variable.Name == "SEQUENTIAL_SILOTLS");

        var open = manifests.All<V1NetworkPolicy>().Single().Spec.Ingress.Where(rule => rule.FromProperty is null);
        Assert.Equal(["http"], open.SelectMany(rule => rule.Ports).Select(port => port.Port.Value));

        var delay = int.Parse(
            silo.Env.Single(variable => variable.Name == "SEQUENTIAL_DRAINSECONDS").Value, CultureInfo.InvariantCulture);
        Assert.True(pod.Spec.TerminationGracePeriodSeconds > delay + Drain.Allowance.TotalSeconds);
    }

    private static IEnumerable<V1Container> Containers(V1PodTemplateSpec pod) =>
        pod.Spec.Containers.Concat(pod.Spec.InitContainers ?? []);

    private static IEnumerable<string> PortsOf(V1PodTemplateSpec pod) =>
        pod.Spec.Containers.SelectMany(container => container.Ports).Select(port => port.Name);
}
