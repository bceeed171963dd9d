-- The usual way: a query for one outcome, run once for each. It gives only the baseline and the historical counts of all
-- doses, takes spells as they come, and gives a dose's whole window to one week, so it does much less than a count.
WITH records AS (
    SELECT person, day, is_in_setting, lag(day) OVER (PARTITION BY person ORDER BY day) AS previous_day
    FROM (
        SELECT person, date::DATE AS day, bool_or(setting IN ('inpatient', 'emergency')) AS is_in_setting
        FROM events
        WHERE starts_with(upper(replace(code, '.', '')), $1)
        GROUP BY ALL
    )
),
cases AS (
    SELECT person, day FROM records WHERE is_in_setting AND coalesce(day - previous_day > 90, true)
),
spells AS (
    SELECT person, sex, birth_date::DATE AS birth, start::DATE AS first_day, least("end"::DATE, death_date::DATE) AS last_day
    FROM enrolment JOIN people USING (person)
),
windows AS (
    SELECT person, sex, birth, 'baseline' AS product,
        greatest(first_day, DATE '2024-01-01') AS opens, least(last_day, DATE '2024-12-31') AS closes
    FROM spells
    UNION ALL
    SELECT person, sex, birth, code, date::DATE + 1, least(last_day, date::DATE + 21)
    FROM exposures JOIN spells USING (person)
    WHERE date::DATE BETWEEN first_day AND coalesce(last_day, DATE '9999-12-31')
)
SELECT product, yearweek(opens), sex, (opens - birth) // 7305, count(day), sum(closes - opens + 1)
FROM windows LEFT JOIN cases ON cases.person = windows.person AND day BETWEEN opens AND closes
WHERE opens <= closes
GROUP BY ALL;
