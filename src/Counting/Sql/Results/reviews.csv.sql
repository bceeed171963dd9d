-- reviews.csv. A historical study has one arm, which has no name.

SELECT
    name AS study,
    CASE WHEN comparator = 'historical' THEN NULL WHEN arm = 'risk' THEN 'cases' ELSE 'controls' END AS arm,
    count(*) FILTER (review = 'confirmed') AS confirmed,
    count(*) FILTER (review = 'rejected') AS rejected,
    count(person) FILTER (review IS NULL) AS pending
FROM studies
JOIN (VALUES ('risk'), ('control')) AS listed (arm)
    ON comparator IN ('concurrent', 'self') OR (comparator = 'historical' AND listed.arm = 'risk')
LEFT JOIN reviewed_events USING (study, arm)
GROUP BY studies.study, name, comparator, listed.arm
ORDER BY studies.study, listed.arm DESC;
