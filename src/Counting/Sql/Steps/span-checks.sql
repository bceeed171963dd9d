-- Warns where the schedule of doses and the self-controlled windows get in each other's way.
-- The shares are those among the people of 2,000 of each product's doses, chosen by id, and good to a point or two.

-- Outcomes with the same windows have the same answer, so the first stands for them all.
CREATE TABLE sampled_doses AS
SELECT outcome, doses.*
FROM (
    SELECT DISTINCT product, unnest(min_by(person, hash(id), 2000)) AS person
    FROM doses JOIN people USING (person)
    WHERE is_eligible
    GROUP BY product
)
JOIN doses USING (product, person)
JOIN (
    SELECT product, min(outcome) AS outcome
    FROM studies
    WHERE comparator = 'self'
    GROUP BY product, risk_first, risk_last, control_first, control_last
) USING (product);

CREATE TABLE sampled_candidates AS FROM study_doses('sampled_doses') WHERE control_first IS NOT NULL;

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
