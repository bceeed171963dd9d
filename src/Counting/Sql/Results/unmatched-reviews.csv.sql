-- unmatched-reviews.csv, which stays at the site. The next run reads it again, since a case can come back.

SELECT id AS person, outcome, day::VARCHAR AS date, review FROM unmatched_findings ORDER BY ALL;
