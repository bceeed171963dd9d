-- Plain lists. Each layout gives these five views, from which the steps count.

CREATE VIEW person_rows AS
SELECT person AS id, coalesce(birth_date, birth_day(birth_year, NULL, NULL)) AS birth, plain_sex(sex) AS sex, traits
FROM site.people;

CREATE VIEW death_rows AS
SELECT person AS id, death_date AS day FROM site.people WHERE death_date IS NOT NULL;

CREATE VIEW spell_rows AS
SELECT person AS id, start AS first_day, "end" AS last_day FROM site.enrolment;

CREATE VIEW exposure_rows AS
SELECT person AS id, date AS day, code, code_system AS system, 0 AS concept, dose FROM site.exposures;

CREATE VIEW event_rows AS
SELECT person AS id, date AS day, code, code_system AS system, 0 AS concept, setting(lower(setting)) AS settings
FROM site.events;
