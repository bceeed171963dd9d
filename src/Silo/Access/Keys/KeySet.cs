using System.Security.Cryptography;

namespace Sequential.Silo;

/// <summary>Every key, as the database had them no earlier than the timestamp <see cref="ReadAt"/>.</summary>
internal sealed class KeySet(IReadOnlyList<StoredKey> keys, long readAt)
{
    private readonly ILookup<int, StoredKey> _byHashStart = keys.ToLookup(stored => BitConverter.ToInt32(stored.Hash));
    private readonly Dictionary<string, ApiKey> _byName = keys.ToDictionary(stored => stored.Key.Name, stored => stored.Key);

    public long ReadAt => readAt;

    public bool IsEmpty => keys.Count == 0;

    internal ApiKey? Named(string name) => _byName.GetValueOrDefault(name);

    internal ApiKey? WithHash(byte[] hash) => _byHashStart[BitConverter.ToInt32(hash)]
        .Where(stored => CryptographicOperations.FixedTimeEquals(stored.Hash, hash))
        .Select(stored => stored.Key)
        .FirstOrDefault();
}
