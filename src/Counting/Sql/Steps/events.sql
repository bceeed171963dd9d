-- Each outcome's events, and the days on which a person is not at risk of it.

CREATE TABLE outcome_records AS
SELECT person, owner AS outcome, day, code, concept, settings
FROM event_rows
JOIN (FROM matches WHERE kind = 'outcome') USING (code, system, concept)
LEFT JOIN people USING (id);

CREATE TABLE record_days AS
SELECT
    person,
    outcome,
    day,
    is_in_setting,
    lag(day) OVER by_day AS previous_day,
    coalesce(day - previous_day > clean_window, true) AS is_new,
    least(day + clean_window, lead(day) OVER by_day) AS clean_until
FROM (
    SELECT person, outcome, day, clean_window, bool_or(coalesce(records.settings & outcomes.settings > 0, true)) AS is_in_setting
    FROM outcome_records AS records JOIN outcomes USING (outcome)
    WHERE person IS NOT NULL AND day <= getvariable('extracted_at')
    GROUP BY ALL
)
WINDOW by_day AS (PARTITION BY person, outcome ORDER BY day);

-- Every record starts a clean window, in any setting and enrolled or not. Each ends where the next begins, so none overlap.
CREATE VIEW clean_windows AS
SELECT person, outcome, day + 1 AS clean_first, clean_until AS clean_last FROM record_days WHERE clean_until > day;

CREATE TABLE events AS
SELECT person, outcome, day, stratum, day >= established_from AS is_established
FROM record_days JOIN stays USING (person)
WHERE is_new AND is_in_setting AND day BETWEEN greatest(first_day, getvariable('earliest_day')) AND last_day;

INSERT INTO attrition
UNPIVOT (
    SELECT
        name AS subject,
        coalesce(records, 0) AS "records",
        coalesce(records - known, 0) AS "left out: after the extraction",
        coalesce(known - of_people, 0) AS "left out: no such person",
        coalesce(of_people - days, 0) AS "merged with another record of that day",
        coalesce(days - new, 0) AS "not an event: in a clean window",
        coalesce(new - in_setting, 0) AS "not an event: in another setting",
        coalesce(in_setting, 0) - coalesce(events, 0) AS "not an event: not enrolled, or before any day that is counted",
        coalesce(events, 0) AS "events"
    FROM outcomes
    LEFT JOIN (
        SELECT
            outcome,
            count(*) AS records,
            count(*) FILTER (day <= getvariable('extracted_at')) AS known,
            count(person) FILTER (day <= getvariable('extracted_at')) AS of_people
        FROM outcome_records GROUP BY outcome
    ) USING (outcome)
    LEFT JOIN (
        SELECT
            outcome,
            count(*) AS days,
            count(*) FILTER (is_new) AS new,
            count(*) FILTER (is_new AND is_in_setting) AS in_setting
        FROM record_days GROUP BY outcome
    ) USING (outcome)
    LEFT JOIN (SELECT outcome, count(*) AS events FROM events GROUP BY outcome) USING (outcome)
    ORDER BY outcome
) ON COLUMNS(* EXCLUDE subject);

INSERT INTO warnings
SELECT format(
    '{:,} of {:,} records of outcomes are of nobody among the people. Check the ids.', count(*) - count(person), count(*))
FROM outcome_records
HAVING count(person) < 0.99 * count(*);

INSERT INTO warnings
SELECT format(
    '{:,} of {:,} records of {} have no setting that is inpatient, emergency or outpatient, so they cannot be events.',
    count(*) FILTER (records.settings = 0), count(*), name)
FROM outcome_records AS records JOIN outcomes USING (outcome)
WHERE outcomes.settings IS NOT NULL
GROUP BY outcome, name
HAVING count(*) FILTER (records.settings = 0) > 0.1 * count(*)
ORDER BY outcome;
