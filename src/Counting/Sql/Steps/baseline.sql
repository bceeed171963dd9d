-- The baseline: events and days at risk in the protocol's ranges, on the days on which people were established.
-- With `after`, it has the risk days of that product's doses instead, which arms.sql has counted like any other's.

CREATE TABLE baseline AS
WITH established AS NOT MATERIALIZED (
    SELECT
        person,
        stratum,
        greatest(stays.first_day, established_from, ranges.first_day) AS counted_first,
        least(stays.last_day, ranges.last_day) AS counted_last
    FROM stays CROSS JOIN baseline_ranges AS ranges
    WHERE stratum IS NOT NULL AND counted_first <= counted_last
),
parts AS (
    SELECT outcome, stratum, 0 AS events, days
    FROM (SELECT stratum, sum(counted_last - counted_first + 1) AS days FROM established GROUP BY stratum) CROSS JOIN outcomes
    UNION ALL
    SELECT outcome, stratum, 0, -greatest(0, least(counted_last, clean_last) - greatest(counted_first, clean_first) + 1)
    FROM established JOIN clean_windows USING (person)
    UNION ALL
    SELECT outcome, stratum, 1, 0
    FROM events JOIN baseline_ranges ON day BETWEEN first_day AND last_day
    WHERE is_established
    UNION ALL
    SELECT outcome, stratum, 0, people FROM arm_sizes JOIN products USING (product) WHERE is_for_baseline
    UNION ALL
    SELECT outcome, stratum, 1, 0 FROM arm_events JOIN products USING (product) WHERE is_for_baseline
)
SELECT outcome, stratum, sum(events)::BIGINT AS events, sum(days)::BIGINT AS person_days
FROM parts
WHERE stratum IS NOT NULL
GROUP BY ALL;

INSERT INTO warnings
SELECT 'The baseline has no days at risk. Check that enrolment reaches back before its first day.'
WHERE getvariable('has_baseline') AND NOT EXISTS (FROM baseline WHERE person_days > 0);
