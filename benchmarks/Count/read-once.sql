-- The least that any count must do: read each column that it needs, once. Counting a column's values would not do,
-- since Parquet's statistics answer that without reading it.
SELECT
    (SELECT bit_xor(hash(person, birth_date, sex, death_date)) FROM people),
    (SELECT bit_xor(hash(person, start, "end")) FROM enrolment),
    (SELECT bit_xor(hash(person, date, code)) FROM exposures),
    (SELECT bit_xor(hash(person, date, code, setting)) FROM events);
