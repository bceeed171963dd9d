-- codes.csv, which stays at the site: each code as the tables spell it, and then each listed code that matched nothing.

SELECT kind, name, code, code_system, concept, records
FROM (
    SELECT kind, owner, code, system AS code_system, nullif(concept, 0) AS concept, records
    FROM matches JOIN found_codes USING (kind, code, system, concept)
    UNION ALL
    SELECT kind, owner, code, system, concept, 0 FROM unmatched_patterns
)
JOIN owners USING (kind, owner)
ORDER BY kind DESC, owner, records DESC, code, code_system, concept;
