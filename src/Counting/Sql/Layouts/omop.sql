-- The OMOP Common Data Model, 5.3 and 5.4. Doses are drug exposures or procedures, and outcomes are conditions.

CREATE VIEW person_rows AS
SELECT
    person_id AS id,
    birth_day(year_of_birth, nullif(month_of_birth, 0), nullif(day_of_birth, 0)) AS birth,
    CASE gender_concept_id WHEN 8507 THEN 'M' WHEN 8532 THEN 'F' ELSE 'U' END AS sex,
    traits
FROM site.person;

CREATE VIEW death_rows AS
SELECT person_id AS id, death_date AS day FROM site.death;

CREATE VIEW spell_rows AS
SELECT person_id AS id, observation_period_start_date AS first_day, observation_period_end_date AS last_day
FROM site.observation_period;

CREATE VIEW exposure_rows AS
SELECT
    person_id AS id, drug_exposure_start_date AS day, drug_source_value AS code, '' AS system,
    coalesce(drug_concept_id, 0) AS concept, NULL::BIGINT AS dose
FROM site.drug_exposure
UNION ALL
SELECT person_id, procedure_date, procedure_source_value, '', coalesce(procedure_concept_id, 0), NULL
FROM site.procedure_occurrence;

CREATE TABLE visit_settings AS
FROM (
    VALUES
        (9201, setting('inpatient')),
        (9203, setting('emergency')),
        (262, setting('inpatient') | setting('emergency')),
        (9202, setting('outpatient'))
) AS listed (concept, settings);

-- A concept stands for itself and its descendants.
CREATE VIEW wanted_ancestors AS
SELECT concept::VARCHAR FROM patterns WHERE concept IS NOT NULL
UNION
SELECT concept::VARCHAR FROM visit_settings;

CREATE VIEW descendants AS
SELECT ancestor_concept_id AS ancestor, descendant_concept_id AS concept FROM site.concept_ancestor
UNION
SELECT concept::BIGINT, concept::BIGINT FROM wanted_ancestors AS wanted (concept);

CREATE OR REPLACE VIEW concept_hits AS
SELECT kind, descendants.concept, pattern, owner FROM patterns JOIN descendants ON ancestor = patterns.concept;

CREATE VIEW found_concepts AS
SELECT DISTINCT concept_hits.kind, value
FROM found_values
JOIN concept_hits ON found_values.kind = 'concept' AND concept = whole_number(value);

CREATE VIEW product_concepts AS SELECT value FROM found_concepts WHERE kind = 'product';
CREATE VIEW outcome_concepts AS SELECT value FROM found_concepts WHERE kind = 'outcome';
CREATE VIEW people_with_conditions AS SELECT DISTINCT person_id FROM site.condition_occurrence;

CREATE VIEW visits AS
SELECT visits.*, coalesce(settings, 0) AS settings
FROM site.visit_occurrence AS visits
LEFT JOIN (
    SELECT descendants.concept, bit_or(settings) AS settings
    FROM visit_settings JOIN descendants ON ancestor = visit_settings.concept
    GROUP BY ALL
) ON concept = visit_concept_id;

-- A condition has the setting of its linked visit, or else those of the person's visits that cover its date.
CREATE VIEW condition_settings AS
SELECT
    conditions.*,
    (
        SELECT bit_or(settings) FROM visits
        WHERE visits.person_id = conditions.person_id
            AND visits.visit_occurrence_id = nullif(conditions.visit_occurrence_id, '')
    ) AS linked,
    (
        SELECT bit_or(settings) FROM visits
        WHERE visits.person_id = conditions.person_id
            AND condition_start_date BETWEEN visit_start_date AND coalesce(visit_end_date, visit_start_date)
    ) AS covering
FROM site.condition_occurrence AS conditions;

CREATE VIEW event_rows AS
SELECT
    person_id AS id, condition_start_date AS day, condition_source_value AS code, '' AS system,
    coalesce(condition_concept_id, 0) AS concept, coalesce(linked, covering, 0) AS settings
FROM condition_settings;
