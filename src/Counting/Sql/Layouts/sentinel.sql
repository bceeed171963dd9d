-- The Sentinel Common Data Model. Doses are procedures or dispensings, and outcomes are diagnoses.

CREATE VIEW person_rows AS
SELECT patid AS id, birth_date AS birth, plain_sex(sex) AS sex, traits FROM site.demographic;

CREATE VIEW death_rows AS
SELECT patid AS id, deathdt AS day FROM site.death;

CREATE VIEW dispensings_used AS
SELECT *
FROM site.dispensing
SEMI JOIN matches ON kind = 'product' AND code = rx AND system = rx_codetype
WHERE rxdate <= getvariable('extracted_at');

-- Without drug coverage a dispensing would go unseen.
CREATE VIEW spell_rows AS
SELECT patid AS id, enr_start AS first_day, enr_end AS last_day
FROM site.enrollment
WHERE upper(medcov) = 'Y' AND (upper(drugcov) = 'Y' OR NOT EXISTS (FROM dispensings_used));

CREATE VIEW exposure_rows AS
SELECT patid AS id, adate AS day, px AS code, px_codetype AS system, 0 AS concept, NULL::BIGINT AS dose FROM site.procedure
UNION ALL
SELECT patid, rxdate, rx, rx_codetype, 0, NULL FROM site.dispensing;

CREATE VIEW event_rows AS
SELECT
    patid AS id, adate AS day, dx AS code, dx_codetype AS system, 0 AS concept,
    CASE
        WHEN upper(enctype) IN ('IP', 'IS') THEN setting('inpatient')
        WHEN upper(enctype) = 'ED' THEN setting('emergency')
        WHEN upper(enctype) IN ('AV', 'OA') THEN setting('outpatient')
        ELSE 0
    END AS settings
FROM site.diagnosis;
