namespace Sequential.Files;

/// <summary>Holds reports in about 25 bytes each. As objects they take 300, and a season's file would not fit a node.</summary>
/// <remarks>A report is a mask of the members that it has, and then those members, each as a number of variable length.</remarks>
internal sealed class PackedReports : RowValues<Report>
{
    private const int BlockBytes = 1 << 16;
    private const int MaskBytes = sizeof(uint);

    /// <summary>More than a report with every member takes.</summary>
    private const int MostBytesPerReport = 512;

    private readonly Codes<string> _texts = new();
    private readonly List<byte[]> _blocks = [];
    private int _used = BlockBytes;

    public override Report this[int place]
    {
        get
        {
            var from = new Reader(_blocks[place / BlockBytes].AsSpan(place % BlockBytes), _texts);
            return new()
            {
                Period = from.Text(),
                Site = from.Text(),
                Stratum = from.Text(),
                Observed = from.Count(),
                Expected = from.Amount(),
                Exposed = from.Amount(),
                Doses = from.Amount(),
                PersonDays = from.Amount(),
                PersonYears = from.Amount(),
                Completeness = from.Amount(),
                Cases = from.Count(),
                Controls = from.Count(),
                Ratio = from.Ratio(),
                ControlExposed = from.Amount(),
                ExtractedAt = from.Time(),
            };
        }
    }

    public override int Add(Report value, int characters)
    {
        if (_used + MostBytesPerReport > BlockBytes)
        {
            _blocks.Add(new byte[BlockBytes]);
            _used = 0;
            Bytes += BlockBytes;
        }

        var to = new Writer(_blocks[^1].AsSpan(_used), _texts);
        to.Text(value.Period);
        to.Text(value.Site);
        to.Text(value.Stratum);
        to.Count(value.Observed);
        to.Amount(value.Expected);
        to.Amount(value.Exposed);
        to.Amount(value.Doses);
        to.Amount(value.PersonDays);
        to.Amount(value.PersonYears);
        to.Amount(value.Completeness);
        to.Count(value.Cases);
        to.Count(value.Controls);
        to.Ratio(value.Ratio);
        to.Amount(value.ControlExposed);
        to.Time(value.ExtractedAt);

        var place = checked(((_blocks.Count - 1) * BlockBytes) + _used);
        _used += to.Finish();
        return place;
    }

    private ref struct Writer(Span<byte> bytes, Codes<string> texts)
    {
        private readonly Span<byte> _bytes = bytes;
        private int _length = MaskBytes;
        private int _members;
        private uint _mask;

        public void Text(string? text) => Count(text is null ? null : texts.Of(text));

        public void Ratio(double? ratio) => Count(ratio is { } given ? BitConverter.DoubleToInt64Bits(given) : null);

        public void Count(long? count)
        {
            if (Note(count is not null))
            {
                Number((ulong)count.GetValueOrDefault());
            }
        }

        /// <summary>The scale is kept, since the decimal places of a count tell how it was rounded.</summary>
        public void Amount(decimal? amount)
        {
            if (Note(amount is not null))
            {
                Span<int> bits = stackalloc int[4];
                decimal.GetBits(amount.GetValueOrDefault(), bits);
                Number((uint)bits[0] | ((ulong)(uint)bits[1] << 32));
                Number((uint)bits[2]);
                Number((uint)bits[3] >> 16);
            }
        }

        public void Time(DateTimeOffset? time)
        {
            if (Note(time is not null))
            {
                Number((ulong)time.GetValueOrDefault().Ticks);
                Number((ulong)time.GetValueOrDefault().Offset.Ticks);
            }
        }

        /// <returns>The report's length.</returns>
        public readonly int Finish()
        {
            BitConverter.TryWriteBytes(_bytes, _mask);
            return _length;
        }

        private bool Note(bool isGiven)
        {
            _mask |= isGiven ? 1u << _members : 0;
            _members++;
            return isGiven;
        }

        /// <summary>Seven bits to a byte, whose highest bit says that more follow.</summary>
        private void Number(ulong number)
        {
            for (; number >= 0x80; number >>= 7)
            {
                _bytes[_length++] = (byte)(number | 0x80);
            }

            _bytes[_length++] = (byte)number;
        }
    }

    private ref struct Reader(ReadOnlySpan<byte> bytes, Codes<string> texts)
    {
        private readonly ReadOnlySpan<byte> _bytes = bytes;
        private uint _mask = BitConverter.ToUInt32(bytes);
        private int _position = MaskBytes;

        public string? Text() => NextIsGiven() ? texts[(int)Number()] : null;

        public double? Ratio() => NextIsGiven() ? BitConverter.UInt64BitsToDouble(Number()) : null;

        public long? Count() => NextIsGiven() ? (long)Number() : null;

        public decimal? Amount()
        {
            if (!NextIsGiven())
            {
                return null;
            }

            var low = Number();
            var high = Number();
            var signAndScale = Number();
            return new decimal((int)low, (int)(low >> 32), (int)high, isNegative: signAndScale > 0xFF, (byte)signAndScale);
        }

        public DateTimeOffset? Time() => NextIsGiven() ? new DateTimeOffset((long)Number(), new TimeSpan((long)Number())) : null;

        private bool NextIsGiven()
        {
            var isGiven = (_mask & 1) == 1;
            _mask >>= 1;
            return isGiven;
        }

        private ulong Number()
        {
            ulong number = 0;
            for (var shift = 0; ; shift += 7)
            {
                var next = _bytes[_position++];
                number |= (ulong)(next & 0x7F) << shift;
                if (next < 0x80)
                {
                    return number;
                }
            }
        }
    }
}
