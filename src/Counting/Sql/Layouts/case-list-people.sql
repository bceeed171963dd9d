-- In a list of cases everyone is followed throughout, and has the stratum that is listed with their latest dose.

CREATE TABLE people AS
SELECT row_number() OVER ()::INTEGER AS person, id, NULL::DATE AS birth, NULL::DATE AS death
FROM (SELECT DISTINCT "case" AS id FROM site.cases);

INSERT INTO faulty_rows SELECT 'cases', 'case', id, 'The case has no id.' FROM people WHERE id = '';

INSERT INTO faulty_rows
SELECT 'cases', 'case', "case", 'This case has another row with the same dose_date and a different stratum.'
FROM site.cases
GROUP BY "case", dose_date
HAVING count(DISTINCT lower(stratum)) > 1;

CREATE TABLE spells AS
SELECT person, birth, death, DATE '0001-01-01' AS first_day, getvariable('extracted_at') AS last_day FROM people;

CREATE TABLE stays AS
SELECT
    person,
    stratum,
    CASE WHEN row_number() OVER by_date = 1 THEN DATE '0001-01-01' ELSE dose_date END AS first_day,
    coalesce(lead(dose_date) OVER by_date - 1, getvariable('extracted_at')) AS last_day,
    DATE '0001-01-01' AS established_from
FROM (
    SELECT DISTINCT person, dose_date, stratum_of.stratum
    FROM site.cases JOIN people ON id = "case" JOIN stratum_of ON traits = cases.stratum
    WHERE dose_date <= getvariable('extracted_at')
)
WINDOW by_date AS (PARTITION BY person ORDER BY dose_date);

INSERT INTO attrition SELECT 'cases', 'left out: no dose_date', count(*) FROM site.cases WHERE dose_date IS NULL;

INSERT INTO warnings
SELECT format(
    '{}: {:,} rows have a {} that the protocol does not name, such as ''{}''. They are not counted.',
    source, sum(records)::BIGINT, "column", coalesce(min(value), ''))
FROM found_values
ANTI JOIN code_hits ON code_hits.kind = "column" AND code = value
WHERE found_values.kind = 'code'
GROUP BY source, "column";
