-- Decides which products and outcomes each code belongs to, now that its system and its concept are known too.
-- A record without a system matches a code of any system.

CREATE TABLE found_codes AS
SELECT 'product' AS kind, code, system, concept, count(*) FILTER (day <= getvariable('extracted_at')) AS records
FROM exposure_rows GROUP BY ALL
UNION ALL
SELECT 'outcome', code, system, concept, count(*) FILTER (day <= getvariable('extracted_at'))
FROM event_rows GROUP BY ALL;

INSERT INTO matches
SELECT kind, code, system, concept, owner, list(pattern)
FROM (
    SELECT kind, code, system, concept, owner, pattern, is_exception
    FROM found_codes JOIN code_hits USING (kind, code)
    WHERE listed_system IS NULL OR system = '' OR plain_system(system) = plain_system(listed_system)
    UNION ALL
    SELECT kind, code, system, concept, owner, pattern, false
    FROM found_codes JOIN concept_hits USING (kind, concept)
)
GROUP BY ALL
HAVING NOT bool_or(is_exception);

CREATE VIEW unmatched_patterns AS
SELECT *
FROM patterns
ANTI JOIN (SELECT unnest(patterns) AS pattern FROM matches) USING (pattern)
WHERE NOT is_exception;

INSERT INTO warnings
SELECT format(
    'No record matches {}{} of the {} {}.',
    array_to_string(list(coalesce(code, 'concept ' || concept) ORDER BY pattern)[:10], ', '),
    CASE WHEN count(*) > 10 THEN format(' or {:,} more codes', count(*) - 10) ELSE '' END,
    kind,
    name)
FROM unmatched_patterns JOIN owners USING (kind, owner)
GROUP BY kind, owner, name
ORDER BY kind DESC, owner;

INSERT INTO warnings
SELECT format(
    'The {} {} lists its codes by system, but {:,} of its records name no system. They were matched by the code alone.',
    kind, name, sum(records)::BIGINT)
FROM matches
JOIN found_codes USING (kind, code, system, concept)
JOIN owners USING (kind, owner)
WHERE system = ''
    AND NOT list_has_any(patterns, (SELECT coalesce(list(pattern), []) FROM patterns AS listed WHERE listed.system IS NULL))
GROUP BY kind, owner, name
ORDER BY kind DESC, owner;
