namespace Sequential.Platform.Tests;

internal sealed class SmallDiskFactAttribute : FactAttribute
{
    public SmallDiskFactAttribute()
    {
        if (!SmallDisk.IsPossible)
        {
            Skip = "A disk can be filled only on Linux, with the right to make user and mount namespaces.";
        }
    }
}
