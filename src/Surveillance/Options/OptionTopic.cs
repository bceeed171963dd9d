namespace Sequential.Surveillance;

/// <summary>What an option is about. Help and forms group by it, and each command or route takes whole topics.</summary>
public enum OptionTopic
{
    /// <summary>What the study is called and filed under. Only these can be edited by registering again.</summary>
    Description,

    /// <summary>When the study looks.</summary>
    Timing,

    /// <summary>How doses or person-time become expected events.</summary>
    Baseline,
    Test,
    Model,
    Boundary,

    /// <summary>A bias to allow for, which only the calculators take.</summary>
    Bias,
}
