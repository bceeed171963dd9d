-- A list of cases. Its rows name their product and outcome, so the names stand where codes would.

CREATE VIEW exposure_rows AS
SELECT DISTINCT "case" AS id, dose_date AS day, product AS code, '' AS system, 0 AS concept, dose
FROM site.cases
WHERE dose_date IS NOT NULL;

CREATE VIEW event_rows AS
SELECT DISTINCT "case" AS id, onset_date AS day, outcome AS code, '' AS system, 0 AS concept, 0 AS settings FROM site.cases;
