-- Concurrent studies. A set is one day and stratum: the people on a risk day of the study's doses, against those in the
-- control window of a dose of any number. A set with an empty arm says nothing, and is left out.

INSERT INTO counted_events
WITH candidates AS (
    SELECT study, dose, arm_events.*
    FROM arm_events JOIN studies USING (product, outcome)
    WHERE comparator = 'concurrent' AND (arm = 'control' OR dose IS NULL OR dose = number)
),
sets AS (
    SELECT
        study, stratum, day,
        sum(people) FILTER (arm = 'risk' AND (dose IS NULL OR dose = number)) AS in_risk,
        sum(people) FILTER (arm = 'control') AS in_control
    FROM (SELECT DISTINCT study, dose, product, outcome, stratum, day FROM candidates)
    JOIN arm_sizes USING (product, outcome, stratum, day)
    GROUP BY ALL
)
SELECT study, person, day, dose_day, number, arm, period, stratum, in_control / in_risk
FROM candidates JOIN sets USING (study, stratum, day) JOIN period_days USING (day)
WHERE in_risk > 0 AND in_control > 0;
