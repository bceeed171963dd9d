using Microsoft.Extensions.Configuration.Memory;
using Microsoft.Extensions.Logging;

namespace Sequential.Silo;

internal static class Logging
{
    /// <summary>Quiet by default, and on standard error. Any <c>Logging</c> setting overrides these.</summary>
    public static void AddLogging(this WebApplicationBuilder builder, string format)
    {
        builder.Configuration.Sources.Insert(0, new MemoryConfigurationSource
        {
            InitialData = new Dictionary<string, string?>
            {
                ["Logging:LogLevel:Default"] = "Warning",
                ["Logging:LogLevel:Sequential"] = "Information",

                // The caller reports a failed start in plain words.
                ["Logging:LogLevel:Microsoft.Extensions.Hosting"] = "Critical",

                // Their warnings at every start are advice about garbage collection, and a stall measured from boot time.
                ["Logging:LogLevel:Orleans.Runtime.Watchdog"] = "Error",
                ["Logging:LogLevel:Orleans.Runtime.Silo"] = "Error",

                // It would log every probe of a node that is not ready. The outage itself is logged once.
                ["Logging:LogLevel:Microsoft.Extensions.Diagnostics.HealthChecks"] = "Critical",

                // It would log every call that a dead silo left unanswered. The eviction is logged anyway.
                ["Logging:LogLevel:Orleans.Runtime.CallbackData"] = "Error",

                // One pause of the machine would be logged for every grain and timer. The silo's health monitor logs it too.
                ["Logging:LogLevel:Orleans.Runtime.Scheduler"] = "Error",
                ["Logging:LogLevel:Orleans.Runtime.AsyncTimer"] = "Error",

                // One warns that the key ring is not encrypted, which is the default. The other repeats each refusal.
                ["Logging:LogLevel:Microsoft.AspNetCore.DataProtection.KeyManagement.XmlKeyManager"] = "Error",
                ["Logging:LogLevel:Sequential.Silo.CallerHandler"] = "Warning",
                ["Logging:Console:LogToStandardErrorThreshold"] = "Trace",
                ["Logging:Console:FormatterName"] = format == "json" ? "json" : "simple",
                ["Logging:Console:FormatterOptions:SingleLine"] = "true",
                ["Logging:Console:FormatterOptions:UseUtcTimestamp"] = "true",
                ["Logging:Console:FormatterOptions:TimestampFormat"] =
                    format == "json" ? "yyyy-MM-ddTHH:mm:ss.fffZ" : "yyyy-MM-ddTHH:mm:ssZ ",
            },
        });
        builder.Logging.ClearProviders().AddConsole();
    }
}
