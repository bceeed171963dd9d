-- cases.csv, which stays at the site. An event has a row for each dose under which some study counts it.

SELECT
    id AS person,
    outcomes.name AS outcome,
    reviewed_events.day::VARCHAR AS date,
    review,
    products.name AS product,
    number AS dose,
    dose_day::VARCHAR AS dose_date,
    reviewed_events.day - dose_day AS day,
    array_to_string(list_sort(list(studies.name) FILTER (arm = 'risk')), '; ') AS case_in,
    array_to_string(list_sort(list(studies.name) FILTER (arm = 'control')), '; ') AS control_in
FROM reviewed_events JOIN studies USING (study, outcome) JOIN outcomes USING (outcome) JOIN products USING (product)
GROUP BY ALL
ORDER BY outcome, date, person, product, dose_date;
