-- baseline.csv. It has no rows if the protocol counts no baseline.

SELECT outcomes.name AS outcome, strata.name AS stratum, coalesce(events, 0) AS events, coalesce(person_days, 0) AS person_days
FROM outcomes CROSS JOIN strata LEFT JOIN baseline USING (outcome, stratum)
WHERE getvariable('has_baseline')
ORDER BY outcomes.outcome, strata.stratum;
