using Npgsql;

namespace Sequential.Reads;

internal static class ListingRows
{
    /// <summary>The study whose stored listing is in a column. <see cref="StudyReader"/> adds its figures.</summary>
    public static Study Listed(this NpgsqlDataReader row, int column) => row.Json<StudyListing>(column).ToStudy();
}
