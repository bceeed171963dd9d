-- One row for each person, with a number that stands for their id from here on. Of several death dates, the last is taken.

CREATE TABLE repeated AS
SELECT * FROM person_rows SEMI JOIN (SELECT id FROM person_rows GROUP BY id HAVING count(*) > 1 OR id = '') USING (id);

INSERT INTO faulty_rows
SELECT
    getvariable('people_table'),
    getvariable('id_column'),
    id,
    CASE
        WHEN id = '' THEN 'The id is blank, or is a number with too many digits to be exact.'
        ELSE 'This person has another row, with a different birth date, sex or stratum. Keep one of them.'
    END
FROM (SELECT DISTINCT * FROM repeated)
GROUP BY id
HAVING count(*) > 1 OR id = '';

CREATE TABLE deaths AS
SELECT id, max(day) AS death, min(day) < max(day) AS has_several
FROM death_rows
WHERE day <= getvariable('extracted_at')
GROUP BY id;

CREATE TABLE people AS
SELECT row_number() OVER ()::INTEGER AS person, id, birth, death, sex, traits
FROM (
    SELECT * FROM person_rows ANTI JOIN repeated USING (id)
    UNION ALL
    SELECT DISTINCT * FROM repeated
)
LEFT JOIN deaths USING (id);

INSERT INTO attrition
UNPIVOT (
    SELECT
        'people' AS subject,
        (SELECT count(*) - count(DISTINCT id) FROM repeated) AS "repaired: repeated rows merged",
        count(*) AS "people",
        count(*) FILTER (birth IS NULL) AS "left out: no birth date",
        count(*) FILTER (sex = 'U') AS "repaired: sex taken as U",
        (SELECT count(*) FROM deaths WHERE has_several) AS "repaired: the last of several death dates taken",
        count(death) AS "died"
    FROM people
) ON COLUMNS(* EXCLUDE subject);

INSERT INTO warnings
SELECT format('{:,} of {:,} people have no birth date, and are not counted.', count(*) - count(birth), count(*))
FROM people
HAVING count(birth) < 0.99 * count(*);

INSERT INTO warnings
SELECT format('{:,} of {:,} people have a sex other than F or M, which is taken as U.', count(*) FILTER (sex = 'U'), count(*))
FROM people
HAVING getvariable('is_by_sex') AND count(*) FILTER (sex = 'U') > 0.25 * count(*);
