/// <summary>
/// Run inside the tool by DOTNET_STARTUP_HOOKS, which requires this name and no namespace. It lists what was loaded.
/// </summary>
internal static class StartupHook
{
    public static void Initialize() => AppDomain.CurrentDomain.ProcessExit += (_, _) =>
        Array.ForEach(AppDomain.CurrentDomain.GetAssemblies(), assembly => Console.Error.WriteLine(assembly.GetName().Name));
}
