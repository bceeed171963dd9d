-- Each person's spells of enrolment: merged across short gaps first, and then cut at death, which is the last day enrolled.

-- A spell that starts soon after birth starts at birth. One without an end is open.
CREATE TABLE listed_spells AS
SELECT
    person,
    birth,
    death,
    CASE WHEN first_day <= birth + getvariable('enrolment_gap') THEN birth ELSE first_day END AS first_day,
    least(last_day, getvariable('extracted_at')) AS last_day,
    CASE
        WHEN first_day > getvariable('extracted_at') THEN 'late'
        WHEN birth IS NULL THEN 'unknown'
        WHEN last_day < first_day THEN 'backwards'
        WHEN first_day <= birth + getvariable('enrolment_gap') AND first_day <> birth THEN 'moved'
        ELSE 'sound'
    END::ENUM('late', 'unknown', 'backwards', 'moved', 'sound') AS state
FROM spell_rows LEFT JOIN people USING (id);

CREATE TABLE spells AS
WITH usable AS (
    SELECT * FROM listed_spells WHERE state IN ('moved', 'sound') AND first_day <= last_day
),
-- Most people have one spell, and leaving them out of the sorting saves much of the time.
several AS (
    SELECT person FROM usable GROUP BY person HAVING count(*) > 1
),
ordered AS (
    SELECT *, max(last_day) OVER earlier AS enrolled_until
    FROM usable SEMI JOIN several USING (person)
    WINDOW earlier AS (PARTITION BY person ORDER BY first_day, last_day ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)
),
numbered AS (
    SELECT *, count(*) FILTER (first_day - enrolled_until - 1 > getvariable('enrolment_gap')) OVER so_far AS spell
    FROM ordered
    WINDOW so_far AS (PARTITION BY person ORDER BY first_day)
),
merged AS (
    SELECT person, birth, death, min(first_day) AS first_day, max(last_day) AS last_day
    FROM numbered
    GROUP BY person, birth, death, spell
    UNION ALL
    SELECT person, birth, death, first_day, last_day FROM usable ANTI JOIN several USING (person)
)
SELECT person, birth, death, first_day, least(last_day, death) AS last_day, coalesce(death < last_day, false) AS is_cut
FROM merged
WHERE death IS NULL OR first_day <= death;

INSERT INTO attrition
UNPIVOT (
    SELECT
        'enrolment' AS subject,
        count(*) FILTER (state = 'late') AS "left out: starts after the extraction",
        count(*) FILTER (state = 'unknown') AS "left out: no such person, or no birth date",
        count(*) FILTER (state = 'backwards') AS "left out: ends before it starts",
        count(*) FILTER (state = 'moved') AS "repaired: start moved to birth",
        count(*) FILTER (state IN ('moved', 'sound')) - (SELECT count(*) FROM spells)
            AS "repaired: merged with another spell, or outside the person's life",
        (SELECT count(*) FROM spells WHERE is_cut) AS "repaired: cut at death",
        (SELECT count(*) FROM spells) AS "spells"
    FROM listed_spells
) ON COLUMNS(* EXCLUDE subject);

INSERT INTO warnings
SELECT format(
    '{:,} of {:,} spells of enrolment end before they start, or are of nobody with a birth date. They are not counted.',
    count(*) FILTER (state IN ('unknown', 'backwards')), count(*))
FROM listed_spells
HAVING count(*) FILTER (state IN ('unknown', 'backwards')) > 0.01 * count(*);

INSERT INTO warnings
SELECT format(
    'Nobody is enrolled after {}, so nothing later is counted. Check --extracted-at, or leave open spells without an end.',
    max(last_day))
FROM spells
HAVING max(last_day) < getvariable('last_day');

DROP TABLE listed_spells;
