-- A dose's span runs from the first day of either window to the last day of either. It is never cut at a death or a later
-- dose, since an event can cause the one and cancel the other. Only people with events need spans.

CREATE VIEW span_studies AS
SELECT *, least(risk_first, control_first) AS span_first, greatest(risk_last, control_last) AS span_last
FROM studies
WHERE comparator IN ('self', 'onsets');

-- Of a table of doses, each listed with an outcome, those that each study of that outcome takes.
CREATE MACRO study_doses(listed) AS TABLE
SELECT span_studies.* EXCLUDE (name, comparator), person, day AS dose_day, number, stratum
FROM span_studies JOIN query_table(listed) USING (product, outcome)
WHERE is_eligible AND stratum IS NOT NULL AND (dose IS NULL OR dose = number);

-- A dose is skipped if its span would begin within the last span taken, whether or not that one counts.
CREATE MACRO spans_taken(candidates) AS TABLE
SELECT *
FROM query_table(candidates)
SEMI JOIN (
    SELECT study, person, unnest(spaced(list(dose_day), span_last - span_first + 1)) AS dose_day
    FROM query_table(candidates)
    GROUP BY study, person, span_first, span_last
) USING (study, person, dose_day);

CREATE TABLE doses_of_cases AS
SELECT outcome, doses.*
FROM (SELECT DISTINCT person, outcome FROM events WHERE day >= getvariable('earliest_span_day'))
JOIN doses USING (person);

CREATE TABLE span_candidates AS
SELECT study, outcome, person, dose_day, number, stratum, span_first, span_last FROM study_doses('doses_of_cases');

CREATE TABLE spans AS FROM spans_taken('span_candidates');

-- A span counts if the person is enrolled throughout it, or until dying in it.
CREATE TABLE span_events AS
SELECT study, person, day, dose_day, number, spans.stratum, span_last
FROM spans JOIN events USING (person, outcome) JOIN spells USING (person)
WHERE day - dose_day BETWEEN span_first AND span_last
    AND dose_day + span_first BETWEEN first_day AND last_day
    AND (dose_day + span_last <= last_day OR last_day = death);
