-- With a list of cases, time at risk comes from the daily doses. It takes the place of cohorts.sql.

CREATE TABLE dose_counts AS
SELECT owner AS product, dose AS number, date AS day, stratum_of.stratum, sum(doses)::BIGINT AS doses
FROM site.doses
JOIN code_hits ON kind = 'product' AND code = doses.product
JOIN stratum_of ON traits = doses.stratum
SEMI JOIN dosing_ranges ON dosing_ranges.product = owner AND date BETWEEN first_day AND last_day
GROUP BY ALL;

CREATE TABLE cohorts AS
SELECT
    product, number, day AS dose_day, stratum,
    0 AS enrolled_from, getvariable('longest_window') AS enrolled_to, NULL::INTEGER AS next_dose, doses AS people
FROM dose_counts;

-- Nobody's own days are known, so none is taken off for a clean window.
CREATE VIEW followed AS SELECT NULL::INTEGER AS person, * EXCLUDE (people) FROM cohorts WHERE false;
