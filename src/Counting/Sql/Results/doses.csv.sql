-- doses.csv. Each eligible dose is in one row, under its own number.

SELECT products.name AS product, number AS dose, period, strata.name AS stratum, sum(doses)::BIGINT AS doses
FROM dose_counts JOIN period_days USING (day) JOIN products USING (product) JOIN strata USING (stratum)
WHERE NOT is_for_baseline
GROUP BY products.product, products.name, number, period, strata.stratum, strata.name
ORDER BY products.product, number, period, strata.stratum;
