namespace Sequential.Protocols;

/// <summary>The sites' files, sorted into the folders that <c>count</c> wrote and the other tables.</summary>
internal sealed record SiteFiles(IReadOnlyList<CountedFolder> Folders, IReadOnlyList<InputFile> Tables)
{
    public static Outcome<SiteFiles> Sort(IReadOnlyList<InputFile> files)
    {
        List<CountedFolder> folders = [];
        List<InputFile> tables = [];
        foreach (var together in files.GroupBy(file => file.Name[..(file.Name.LastIndexOfAny(['/', '\\']) + 1)]))
        {
            var byName = together.DistinctBy(file => file.Name).ToDictionary(file => file.Name[together.Key.Length..]);
            if (!byName.ContainsKey(Manifest.FileName))
            {
                tables.AddRange(together);
                continue;
            }

            var folder = CountedFolder.Read(together.Key, byName);
            if (folder.IsRefused)
            {
                return folder.Refusal;
            }

            folders.Add(folder.Value);
            tables.AddRange(
                byName.ExceptBy(Manifest.FileNames.Append(Manifest.FileName), file => file.Key).Select(file => file.Value));
        }

        return new SiteFiles(folders, tables);
    }

    /// <summary>Refuses folders that were not counted for this protocol, or not all with the same codes.</summary>
    public Refusal? Mismatch(Protocol protocol, IReadOnlyList<DataCheck> allowed, IReadOnlyList<string> earlierHashes)
    {
        var concerns = new Concerns(allowed);
        foreach (var folder in Folders)
        {
            var manifest = folder.Manifest;
            var first = Folders.First(other => other.Manifest.ProtocolHash == manifest.ProtocolHash);
            if (manifest.Mismatch(protocol, manifest.ProtocolHash) is { } wrong)
            {
                concerns.Problems.Add(At(folder, wrong.Message));
            }
            else if (manifest.Mismatch(protocol, earlierHashes) is { } outdated)
            {
                concerns.Refuse(DataCheck.Protocol, At(folder, outdated.Message));
            }
            else if (manifest.CodesHash != first.Manifest.CodesHash)
            {
                concerns.Refuse(DataCheck.Protocol, At(folder, $"Its files of codes differ from those of {first.ManifestName}."));
            }
        }

        return concerns.Problems.Count > 0 ? Refusal.Invalid(concerns.Problems) : null;

        static Problem At(CountedFolder folder, string message) => new("", message) { File = folder.ManifestName };
    }
}
