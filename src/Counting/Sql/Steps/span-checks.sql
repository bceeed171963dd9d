-- Warns where the schedule of doses and the self-controlled windows get in each other's way.
-- The shares are those among 2,000 of each product's people, chosen by their ids alone, which is good to a point or two.

CREATE TABLE sampled_candidates AS
WITH sampled AS (
    SELECT product, unnest(min_by(person, hash(id), 2000)) AS person
    FROM doses JOIN people USING (person)
    WHERE is_eligible
    GROUP BY product
),
-- Outcomes with the same windows have the same answer.
designs AS (
    SELECT min(study) AS study
    FROM studies
    WHERE comparator = 'self'
    GROUP BY product, dose, risk_first, risk_last, control_first, control_last
)
SELECT * FROM study_doses SEMI JOIN designs USING (study) SEMI JOIN sampled USING (product, person);

CREATE TABLE span_shares AS
WITH taken AS (
    SELECT
        study,
        EXISTS (
            FROM doses AS later
            WHERE later.person = span.person
                AND later.product = span.product
                AND later.day > dose_day
                AND later.day + risk_first <= dose_day + control_last
                AND later.day + risk_last >= dose_day + control_first
        ) AS holds_risk_days
    FROM spans_taken('sampled_candidates') AS span
)
SELECT
    products.name || ', ' || coalesce('dose ' || dose, 'all doses') AS exposure,
    min(study) AS first_study,
    max(1 - spans / doses) AS skipped,
    max(clouded / spans) AS clouded
FROM (SELECT study, count(*) AS doses FROM sampled_candidates GROUP BY study)
JOIN (SELECT study, count(*) AS spans, count(*) FILTER (holds_risk_days) AS clouded FROM taken GROUP BY study) USING (study)
JOIN studies USING (study)
JOIN products USING (product)
GROUP BY exposure;

INSERT INTO warnings
SELECT format(
    '{}: In the self-controlled studies, up to {:.0f}% of the control windows hold risk days of a later dose, which costs power.',
    exposure, 100 * clouded)
FROM span_shares
WHERE clouded > 0.1
ORDER BY first_study;

INSERT INTO warnings
SELECT format(
    '{}: The self-controlled studies skip up to {:.0f}% of the doses, whose spans begin within an earlier one. '
    || 'So they say little about later doses.',
    exposure, 100 * skipped)
FROM span_shares
WHERE skipped > 0.1
ORDER BY first_study;
