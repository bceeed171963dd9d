-- Notes what omop.sql had to fill in, and a birth date that no calendar has.

INSERT INTO faulty_rows
SELECT 'person', 'person_id', person_id, 'The year, month and day of birth are not a date.'
FROM site.person
WHERE year_of_birth IS NOT NULL AND birth_day(year_of_birth, nullif(month_of_birth, 0), nullif(day_of_birth, 0)) IS NULL;

INSERT INTO attrition
UNPIVOT (
    SELECT
        'people' AS subject,
        count(*) FILTER (year_of_birth > 0 AND coalesce(month_of_birth, 0) = 0) AS "repaired: birth taken as 1 July",
        count(*) FILTER (month_of_birth > 0 AND coalesce(day_of_birth, 0) = 0) AS "repaired: birth taken as the 15th"
    FROM site.person
) ON COLUMNS(* EXCLUDE subject);

INSERT INTO attrition
SELECT 'outcome records', 'repaired: setting taken from a visit that covers the date', count(*)
FROM condition_settings
WHERE linked IS NULL AND covering IS NOT NULL;
