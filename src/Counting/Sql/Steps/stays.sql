-- A stay is the part of a spell that a person spends in one stratum. Under the first age bound it has no stratum.
-- A person is established once enrolled for enrolled_before days, or at once if enrolled since birth.

CREATE TABLE stays AS
WITH ages AS MATERIALIZED (
    SELECT birth, band, birthday(birth, from_months) AS band_first, birthday(birth, until_months) - 1 AS band_last
    FROM (SELECT DISTINCT birth FROM people) CROSS JOIN age_bands
),
recent_ages AS (
    FROM ages WHERE band_first <= getvariable('extracted_at') AND (band_last IS NULL OR band_last >= getvariable('earliest_day'))
)
SELECT
    person,
    stratum,
    greatest(first_day, band_first) AS first_day,
    least(last_day, band_last) AS last_day,
    CASE WHEN first_day = birth THEN birth ELSE first_day + getvariable('enrolled_before') END AS established_from
FROM spells
JOIN people USING (person, birth)
JOIN recent_ages USING (birth)
LEFT JOIN stratum_of USING (band, sex, traits)
WHERE greatest(first_day, band_first, getvariable('earliest_day')) <= least(last_day, band_last);
