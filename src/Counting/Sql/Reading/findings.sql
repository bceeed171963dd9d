-- The findings of chart review. Those that the private folder already has are kept, so that no run loses one,
-- but the list that is given with --reviews has the last word on each case that it has.

CREATE TABLE listed_reviews AS
SELECT
    source,
    person,
    -- A list is written with an apostrophe before anything that a spreadsheet would take for a formula.
    regexp_replace(person, '^''([-=+@])', '\1') AS id,
    coalesce(outcomes.name, listed.outcome) AS outcome,
    date AS day,
    review AS written,
    CASE WHEN NOT is_missing(review) AND lower(review) <> 'pending' THEN lower(review) END AS review
FROM (SELECT 'reviews' AS source, * FROM site.reviews UNION ALL SELECT 'earlier_reviews', * FROM site.earlier_reviews) AS listed
LEFT JOIN outcomes ON lower(outcomes.name) = lower(listed.outcome)
QUALIFY source = 'reviews' OR NOT bool_or(source = 'reviews') OVER (PARTITION BY id, lower(listed.outcome), date);

INSERT INTO faulty_rows
SELECT source, 'review', written, 'A review must be confirmed, rejected or blank.'
FROM listed_reviews
WHERE review NOT IN ('confirmed', 'rejected');

INSERT INTO faulty_rows
SELECT source, 'person', min(person), 'A case of this person is confirmed in one row and rejected in another.'
FROM listed_reviews
WHERE review IN ('confirmed', 'rejected')
GROUP BY source, id, outcome, day
HAVING min(review) <> max(review);

CREATE TABLE findings AS SELECT DISTINCT id, outcome, day, review FROM listed_reviews WHERE review IS NOT NULL;
