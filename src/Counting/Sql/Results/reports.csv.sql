-- reports.csv. Every study, period and stratum has a row, zeros too. Concurrent sets with one ratio are pooled.

WITH cells AS (
    SELECT study, period, NULL AS fixed_ratio FROM studies CROSS JOIN periods WHERE comparator IN ('historical', 'concurrent')
    UNION ALL
    SELECT study, period, ratio FROM closed_periods
),
counts AS (
    SELECT
        study, period, stratum, ratio,
        count(*) FILTER (arm = 'risk') AS in_risk,
        count(*) FILTER (arm = 'control') AS in_control
    FROM counted_events
    GROUP BY ALL
)
SELECT
    studies.name AS study,
    getvariable('site') AS site,
    period,
    strata.name AS stratum,
    getvariable('extracted_at')::VARCHAR AS extracted_at,
    CASE WHEN comparator = 'historical' THEN coalesce(in_risk, 0) END AS observed,
    CASE WHEN comparator = 'historical' THEN coalesce(person_days, 0) END AS person_days,
    CASE WHEN comparator <> 'historical' THEN coalesce(in_risk, 0) END AS cases,
    CASE WHEN comparator <> 'historical' THEN coalesce(in_control, 0) END AS controls,
    coalesce(fixed_ratio, ratio) AS ratio
FROM cells
CROSS JOIN strata
LEFT JOIN counts USING (study, period, stratum)
LEFT JOIN risk_days USING (study, period, stratum)
JOIN studies USING (study)
WHERE NOT is_vacant
ORDER BY studies.study, period, strata.stratum, ratio;
