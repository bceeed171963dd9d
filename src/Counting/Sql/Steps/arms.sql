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

-- Outcomes share a few windows. Cohorts enter and leave each window once, and a running sum gives its people on each day.
CREATE TABLE window_sizes AS
WITH in_window AS (
    SELECT
        windows.*, studied(number) AS number, stratum, people,
        dose_day + greatest(first, enrolled_from) AS first_day,
        dose_day + least(last_owned(last, next_dose, has_day_zero), enrolled_to) AS last_day
    FROM cohorts JOIN (SELECT DISTINCT product, first, last, has_day_zero FROM arms) AS windows USING (product)
    WHERE first_day <= last_day
),
changes AS (
    SELECT product, first, last, has_day_zero, number, stratum, day, sum(change)::BIGINT AS change
    FROM (
        SELECT *, first_day AS day, people AS change FROM in_window
        UNION ALL
        SELECT *, last_day + 1, -people FROM in_window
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
    WINDOW by_day AS (PARTITION BY product, first, last, has_day_zero, number, stratum ORDER BY day ROWS UNBOUNDED PRECEDING)
)
SELECT product, first, last, has_day_zero, number, stratum, day + unnest(range(days_unchanged))::INTEGER AS day, people
FROM running
WHERE people > 0;

-- The few people with a record of an outcome are taken out again, on each day of its clean window.
CREATE TABLE not_at_risk AS
WITH in_window AS (
    SELECT
        product, outcome, arm, studied(number) AS number, stratum,
        greatest(dose_day + greatest(first, enrolled_from), clean_first) AS first_day,
        least(
            dose_day + least(last_owned(last, next_dose, has_day_zero), enrolled_to), clean_last, getvariable('last_day')
        ) AS last_day
    FROM clean_windows JOIN followed USING (person) JOIN arms USING (product, outcome)
    WHERE first_day <= last_day
)
SELECT product, outcome, arm, number, stratum, first_day + unnest(range(last_day - first_day + 1))::INTEGER AS day
FROM in_window;

-- An arm's size on a day is the sum of its rows.
CREATE VIEW arm_sizes AS
SELECT product, outcome, arm, number, stratum, day, people FROM window_sizes JOIN arms USING (product, first, last, has_day_zero)
UNION ALL
SELECT *, -1 FROM not_at_risk;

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
