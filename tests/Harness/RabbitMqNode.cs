using Sequential.Silo.Embedded;

namespace Sequential.Harness;

/// <summary>The ports, files and programs of one RabbitMQ node that shares nothing with a system-wide one.</summary>
internal sealed class RabbitMqNode(TemporaryFolder folder)
{
    // These come before PATH, where Linux packages put a wrapper that switches to the system's rabbitmq user.
    private static readonly string[] UsualFolders =
    [
        "/usr/lib/rabbitmq/bin", "/usr/lib64/rabbitmq/bin", "/opt/homebrew/opt/rabbitmq/sbin", "/usr/local/opt/rabbitmq/sbin",
    ];

    private readonly BoundedLog _log = new(folder.Combine("rabbitmq.log"));
    private readonly int _portMapperPort = FreePort.Next();
    private readonly int _distributionPort = FreePort.Next();

    public int AmqpPort { get; } = FreePort.Next();

    public int ManagementPort { get; } = FreePort.Next();

    /// <summary>Starts Erlang's port mapper. Left to Erlang, it would listen on every address and outlive us.</summary>
    public TetheredProcess StartPortMapper() =>
        TetheredProcess.Start([Find("epmd"), "-address", "127.0.0.1", "-port", $"{_portMapperPort}"], "KILL", _log);

    public TetheredProcess StartBroker()
    {
        File.WriteAllText(folder.Combine("enabled_plugins"), "[rabbitmq_management].");
        File.WriteAllText(folder.Combine("rabbitmq.conf"), $"""
            listeners.tcp.1 = 127.0.0.1:{AmqpPort}
            distribution.listener.interface = 127.0.0.1
            max_message_size = 134217728
            management.tcp.ip = 127.0.0.1
            management.tcp.port = {ManagementPort}

            """);
        string[] environment =
        [
            $"HOME={folder.Path}",
            "LC_ALL=C.UTF-8",
            "ERL_EPMD_ADDRESS=127.0.0.1",
            $"ERL_EPMD_PORT={_portMapperPort}",
            $"ERL_CRASH_DUMP={folder.Combine("erl_crash.dump")}",
            // Makes the start script become the broker instead of its parent, so that our signals reach the broker itself.
            "RUNNING_UNDER_SYSTEMD=true",
            "RABBITMQ_NODENAME=sequential@localhost",
            $"RABBITMQ_DIST_PORT={_distributionPort}",
            $"RABBITMQ_CONF_ENV_FILE={folder.Combine("absent-env.conf")}",
            $"RABBITMQ_ADVANCED_CONFIG_FILE={folder.Combine("absent-advanced.config")}",
            $"RABBITMQ_CONFIG_FILE={folder.Combine("rabbitmq.conf")}",
            $"RABBITMQ_ENABLED_PLUGINS_FILE={folder.Combine("enabled_plugins")}",
            $"RABBITMQ_MNESIA_BASE={folder.Combine("data")}",
            $"RABBITMQ_LOG_BASE={folder.Combine("log")}",
            $"RABBITMQ_PID_FILE={folder.Combine("rabbitmq.pid")}",
            // Unbound schedulers, because several brokers may share a few cores with the tests.
            "RABBITMQ_SCHEDULER_BIND_TYPE=u",
            "RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS=-start_epmd false -kernel inet_dist_use_interface {127,0,0,1}",
        ];
        return TetheredProcess.Start(["env", .. environment, Find("rabbitmq-server")], "TERM", _log);
    }

    private static string Find(string program) =>
        (Environment.GetEnvironmentVariable("SEQUENTIAL_RABBITMQBIN") is { } named ? [named] : UsualFolders)
            .Select(usual => Path.Combine(usual, program)).FirstOrDefault(File.Exists)
        ?? ShortCommand.Find(program)
        ?? throw new InvalidOperationException(
            $"RabbitMQ's program {program} was not found. Run 'scripts/require rabbitmq', or install it with:\n  " +
            InstallCommand.For("rabbitmq-server", brew: "rabbitmq"));
}
