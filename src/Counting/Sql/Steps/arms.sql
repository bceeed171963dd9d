-- How many people are at risk on each day, in the risk window and in the concurrent control window of their dose,
-- and which events fall there.
--
-- A day belongs to the latest dose before it. If the risk window begins on day 0, a dose on that very day counts, for both arms.

CREATE TABLE arms AS
SELECT DISTINCT product, outcome, arm, risk_first = 0 AS has_day_zero, greatest(first, (risk_first <> 0)::INTEGER) AS first, last
FROM (
    SELECT *, 'risk' AS arm, risk_first AS first, risk_last AS last
    FROM studies WHERE comparator IN ('historical', 'concurrent', 'baseline')
    UNION ALL
    SELECT *, 'control', control_first, control_last FROM studies WHERE comparator = 'concurrent'
);

-- The last day of a window that still belongs to its dose.
CREATE MACRO last_owned(last BIGINT, next_dose BIGINT, has_day_zero BOOLEAN) AS
    least(last, next_dose - has_day_zero::INTEGER)::INTEGER;

-- Dose numbers that no study asks for are pooled under 0.
CREATE MACRO studied(number) AS CASE WHEN number <= getvariable('highest_dose') THEN number ELSE 0 END;

CREATE TABLE arm_sizes AS
-- Outcomes share a few windows, so the cohorts enter and leave each window once.
WITH windows AS (
    SELECT DISTINCT product, first, last, has_day_zero FROM arms
),
in_window AS (
    SELECT
        windows.*, studied(number) AS number, stratum, people,
        dose_day + greatest(first, enrolled_from) AS first_day,
        dose_day + least(last_owned(last, next_dose, has_day_zero), enrolled_to) AS last_day
    FROM cohorts JOIN windows USING (product)
    WHERE first_day <= last_day
),
window_changes AS (
    SELECT product, first, last, has_day_zero, number, stratum, day, sum(change)::BIGINT AS change
    FROM (
        SELECT *, first_day AS day, people AS change FROM in_window
        UNION ALL
        SELECT *, last_day + 1, -people FROM in_window
    )
    GROUP BY ALL
),
-- The few people with a record of an outcome are taken out again for its clean window.
not_at_risk AS (
    SELECT
        product, outcome, arm, studied(number) AS number, stratum,
        greatest(dose_day + greatest(first, enrolled_from), clean_first) AS first_day,
        least(dose_day + least(last_owned(last, next_dose, has_day_zero), enrolled_to), clean_last) AS last_day
    FROM (FROM clean_windows WHERE clean_last >= (SELECT min(first_day) FROM dosing_ranges))
    JOIN followed USING (person)
    JOIN arms USING (product, outcome)
    WHERE first_day <= last_day
),
changes AS (
    SELECT product, outcome, arm, number, stratum, day, sum(change)::BIGINT AS change
    FROM (
        SELECT product, outcome, arm, number, stratum, day, change
        FROM window_changes JOIN arms USING (product, first, last, has_day_zero)
        UNION ALL
        SELECT product, outcome, arm, number, stratum, first_day, -1 FROM not_at_risk
        UNION ALL
        SELECT product, outcome, arm, number, stratum, last_day + 1, 1 FROM not_at_risk
    )
    WHERE day <= getvariable('last_day')
    GROUP BY ALL
),
running AS (
    SELECT
        * EXCLUDE (change),
        (sum(change) OVER by_day)::BIGINT AS people,
        coalesce(lead(day) OVER by_day, getvariable('last_day') + 1) - day AS days_unchanged
    FROM changes
    WINDOW by_day AS (PARTITION BY product, outcome, arm, number, stratum ORDER BY day ROWS UNBOUNDED PRECEDING)
)
SELECT product, outcome, arm, number, stratum, day + unnest(range(days_unchanged))::INTEGER AS day, people
FROM running
WHERE people > 0;

CREATE TABLE arm_events AS
SELECT person, product, outcome, arm, number, events.stratum, events.day, doses.day AS dose_day
FROM events JOIN doses USING (person) JOIN arms USING (product, outcome)
WHERE is_eligible
    AND events.stratum IS NOT NULL
    AND events.day <= getvariable('last_day')
    AND events.day - doses.day BETWEEN first AND last_owned(last, next_day - doses.day, has_day_zero);

-- Each event that a study counts. The steps for the comparators add to it.
CREATE TABLE counted_events (
    study INTEGER, person INTEGER, day DATE, dose_day DATE, number INTEGER,
    arm VARCHAR, period VARCHAR, stratum INTEGER, ratio DOUBLE);
