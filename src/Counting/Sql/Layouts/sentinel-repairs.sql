-- Notes the spells that sentinel.sql leaves out for their coverage.

INSERT INTO attrition
SELECT
    'enrolment',
    CASE
        WHEN EXISTS (FROM dispensings_used) THEN 'left out: no medical and drug coverage'
        ELSE 'left out: no medical coverage'
    END,
    (SELECT count(*) FROM site.enrollment) - (SELECT count(*) FROM spell_rows);
