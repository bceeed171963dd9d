-- How each eligible dose is followed, in days since the dose. People who are followed alike are then one cohort,
-- so that the outcomes meet thousands of rows and not millions.

CREATE VIEW followed AS
SELECT
    person,
    product,
    number,
    day AS dose_day,
    stays.stratum,
    greatest(first_day - day, 0)::INTEGER AS enrolled_from,
    least(last_day - day, getvariable('longest_window'))::INTEGER AS enrolled_to,
    CASE WHEN next_day - day <= getvariable('longest_window') THEN next_day - day END::INTEGER AS next_dose
FROM doses JOIN stays USING (person)
WHERE is_eligible AND stays.stratum IS NOT NULL AND last_day >= day AND first_day <= day + getvariable('longest_window');

CREATE TABLE cohorts AS
SELECT * EXCLUDE (person), count(*) AS people FROM followed GROUP BY ALL;

CREATE TABLE dose_counts AS
SELECT product, number, dose_day AS day, stratum, sum(people)::BIGINT AS doses
FROM cohorts
WHERE enrolled_from = 0
GROUP BY ALL;
