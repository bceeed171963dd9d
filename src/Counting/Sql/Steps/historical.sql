-- Historical studies: the risk days of the study's doses, and the events on them, by period of calendar time.

CREATE TABLE risk_days AS
SELECT study, period, stratum, sum(people)::BIGINT AS person_days
FROM arm_sizes JOIN period_days USING (day) JOIN studies USING (product, outcome)
WHERE comparator = 'historical' AND arm = 'risk' AND (dose IS NULL OR dose = number)
GROUP BY ALL;

INSERT INTO counted_events
SELECT study, person, day, dose_day, number, arm, period, stratum, NULL
FROM arm_events JOIN period_days USING (day) JOIN studies USING (product, outcome)
WHERE comparator = 'historical' AND arm = 'risk' AND (dose IS NULL OR dose = number);

-- Only a list of cases can disagree with its doses like this.
INSERT INTO warnings
SELECT format(
    '{:,} cases of {} lie in a period and stratum with no time at risk. Check that the daily doses cover every case.',
    count(*), name)
FROM counted_events ANTI JOIN risk_days USING (study, period, stratum) JOIN studies USING (study)
WHERE comparator = 'historical'
GROUP BY name
ORDER BY name;
