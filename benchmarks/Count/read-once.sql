-- The least that any count must do: read each column that it needs, once.
SELECT
    (SELECT count(person) + count(birth_date) + count(sex) + count(death_date) FROM people),
    (SELECT count(person) + count(start) + count("end") FROM enrolment),
    (SELECT count(person) + count(date) + count(code) FROM exposures),
    (SELECT count(person) + count(date) + count(code) + count(setting) FROM events);
