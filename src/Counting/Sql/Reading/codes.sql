-- Compares each distinct code with the protocol's lists, once. Only the rows that have a listed code are then read.

CREATE TABLE code_hits AS
WITH listed AS (
    SELECT *, plain_code(rtrim(code, '*')) AS plain, suffix(code, '*') AS is_prefix FROM patterns WHERE code IS NOT NULL
),
-- Cutting each code to each length that is listed makes a match by prefix an equality, which is quick for long lists.
beginnings AS (
    SELECT value, left(plain, letters) AS beginning, length(plain) = letters AS is_whole
    FROM (SELECT DISTINCT value, plain_code(value) AS plain FROM found_values WHERE kind = 'code')
    JOIN (SELECT DISTINCT length(plain) AS letters FROM listed) ON letters <= length(plain)
)
SELECT kind, value AS code, pattern, owner, system AS listed_system, is_exception
FROM beginnings
JOIN listed ON listed.plain = beginning AND (is_prefix OR is_whole);

CREATE VIEW product_codes AS SELECT DISTINCT code FROM code_hits WHERE kind = 'product';
CREATE VIEW outcome_codes AS SELECT DISTINCT code FROM code_hits WHERE kind = 'outcome';

-- Only OMOP has concepts, and omop.sql replaces this view.
CREATE VIEW concept_hits AS SELECT kind, concept, pattern, owner FROM patterns WHERE false;
