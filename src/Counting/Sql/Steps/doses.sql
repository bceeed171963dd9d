-- Each person's doses of each product, with their numbers, and whether they are eligible.

CREATE TABLE dose_records AS
SELECT person, owner AS product, day, dose::INTEGER AS given_number
FROM exposure_rows
JOIN (FROM matches WHERE kind = 'product') USING (code, system, concept)
LEFT JOIN people USING (id);

-- A record fewer than min_gap days after the last one kept is the same dose again.
CREATE TABLE kept_doses AS
WITH known AS (
    SELECT * FROM dose_records WHERE person IS NOT NULL AND day <= getvariable('extracted_at')
),
-- Only the few people with two records that close are gone through one record at a time. Most are ruled out without sorting.
doubtful AS (
    SELECT person, product, min_gap
    FROM known JOIN products USING (product)
    GROUP BY ALL
    HAVING count(*) > 2 OR (count(*) = 2 AND max(day) - min(day) < min_gap)
),
crowded AS (
    SELECT person, product
    FROM known JOIN doubtful USING (person, product)
    QUALIFY day - lag(day) OVER (PARTITION BY person, product ORDER BY day) < min_gap
),
spaced_days AS (
    SELECT person, product, unnest(spaced(list(day), min_gap)) AS day
    FROM known SEMI JOIN crowded USING (person, product) JOIN products USING (product)
    GROUP BY person, product, min_gap
)
SELECT person, product, day, min(given_number) AS given_number
FROM known SEMI JOIN spaced_days USING (person, product, day)
GROUP BY ALL
UNION ALL
SELECT * FROM known ANTI JOIN crowded USING (person, product);

CREATE TABLE doses AS
WITH ordered AS (
    SELECT
        person, product, day, given_number, numbered_from,
        count(*) FILTER (day >= numbered_from) OVER by_day AS own_doses,
        lead(day) OVER by_day AS next_day
    FROM kept_doses JOIN products USING (product)
    WINDOW by_day AS (PARTITION BY person, product ORDER BY day ROWS UNBOUNDED PRECEDING)
),
mixed AS (
    SELECT dose.person, dose.product, dose.day, count(*) AS other_doses
    FROM kept_doses AS dose
    JOIN numbered_with USING (product)
    JOIN products USING (product)
    JOIN kept_doses AS earlier ON earlier.person = dose.person AND earlier.product = other
    WHERE earlier.day >= numbered_from AND earlier.day < dose.day
    GROUP BY ALL
)
SELECT
    ordered.person,
    ordered.product,
    day,
    CASE
        WHEN getvariable('has_dose_column') THEN given_number
        WHEN day >= numbered_from THEN own_doses + coalesce(other_doses, 0)
    END::INTEGER AS number,
    next_day,
    stratum,
    dosing_ranges.product IS NOT NULL AS is_in_range,
    is_in_range AND coalesce(day >= established_from, false) AS is_eligible
FROM ordered
LEFT JOIN mixed USING (person, product, day)
LEFT JOIN stays ON stays.person = ordered.person AND day BETWEEN stays.first_day AND stays.last_day
LEFT JOIN dosing_ranges
    ON dosing_ranges.product = ordered.product AND day BETWEEN dosing_ranges.first_day AND dosing_ranges.last_day;

DROP TABLE kept_doses;

INSERT INTO attrition
UNPIVOT (
    SELECT
        name AS subject,
        coalesce(records, 0) AS "records",
        coalesce(records - known, 0) AS "left out: after the extraction",
        coalesce(known - of_people, 0) AS "left out: no such person",
        coalesce(of_people - doses, 0) AS "repaired: merged with a dose fewer than min_gap days before",
        coalesce(doses, 0) AS "doses",
        coalesce(doses - in_range, 0) AS "not eligible: outside the protocol's dates",
        coalesce(in_range - eligible, 0) AS "not eligible: not enrolled for long enough",
        coalesce(eligible, 0) AS "eligible doses",
        coalesce(under_age, 0) AS "eligible, but under the first age bound",
        coalesce(unnumbered, 0) AS "eligible, but without a dose number"
    FROM products
    LEFT JOIN (
        SELECT
            product,
            count(*) AS records,
            count(*) FILTER (day <= getvariable('extracted_at')) AS known,
            count(person) FILTER (day <= getvariable('extracted_at')) AS of_people
        FROM dose_records GROUP BY product
    ) USING (product)
    LEFT JOIN (
        SELECT
            product,
            count(*) AS doses,
            count(*) FILTER (is_in_range) AS in_range,
            count(*) FILTER (is_eligible) AS eligible,
            count(*) FILTER (is_eligible AND stratum IS NULL) AS under_age,
            count(*) FILTER (is_eligible AND number IS NULL) AS unnumbered
        FROM doses GROUP BY product
    ) USING (product)
    ORDER BY product
) ON COLUMNS(* EXCLUDE subject);

INSERT INTO warnings
SELECT format('{:,} of {:,} records of doses are of nobody among the people. Check the ids.', count(*) - count(person), count(*))
FROM dose_records
HAVING count(person) < 0.99 * count(*);

INSERT INTO warnings
SELECT format(
    'None of the {:,} doses of {} in the protocol''s dates is eligible. Check that enrolment reaches back {} days before them.',
    count(*), name, getvariable('enrolled_before'))
FROM doses JOIN products USING (product)
WHERE is_in_range
GROUP BY name
HAVING NOT bool_or(is_eligible);
