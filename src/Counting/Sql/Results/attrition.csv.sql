-- attrition.csv, which stays at the site.

SELECT subject, step, count FROM attrition ORDER BY min(rowid) OVER (PARTITION BY subject), rowid;
