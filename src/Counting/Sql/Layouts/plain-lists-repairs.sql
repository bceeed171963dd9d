-- Notes what plain-lists.sql had to fill in.

INSERT INTO attrition
SELECT 'people', 'repaired: birth taken as 1 July of birth_year', count(*)
FROM site.people
WHERE birth_date IS NULL AND birth_year IS NOT NULL;
