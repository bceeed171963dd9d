-- Why one person's doses and records counted or did not, as sentences in order of date.

WITH chosen AS (
    SELECT * FROM people WHERE id = getvariable('person')
),
life AS (
    SELECT birth AS day, 0 AS rank, 'Born.' AS text FROM chosen WHERE birth IS NOT NULL
    UNION ALL
    SELECT death, 9, 'Died. This is the last day that can be enrolled.' FROM chosen WHERE death IS NOT NULL
    UNION ALL
    SELECT NULL, 0, 'Has no birth date or no usable spell of enrolment, so nothing is counted.'
    FROM chosen ANTI JOIN spells USING (person)
    UNION ALL
    SELECT first_day, 1, format('Enrolled through {}, after merging short gaps.', last_day)
    FROM spells JOIN chosen USING (person)
    WHERE year(first_day) > 1
),
dose_lines AS (
    SELECT
        day,
        2,
        CASE
            WHEN day > getvariable('extracted_at') THEN format('A record of {} is ignored: it is after the extraction.', name)
            WHEN doses.person IS NULL
                THEN format('A record of {} is no new dose: it is fewer than {} days after the last one kept.', name, min_gap)
            ELSE format('{} of {} ', coalesce('Dose ' || number, 'A dose without a number'), name) || CASE
                WHEN NOT is_in_range THEN 'is not eligible: it is outside the protocol''s dates.'
                WHEN NOT is_eligible THEN format(
                    'is not eligible: the person was not enrolled on that day and the {} before.', getvariable('enrolled_before'))
                WHEN stratum IS NULL THEN 'is eligible, but the person is under the first age bound on that day.'
                ELSE 'is eligible'
                    || coalesce(', in stratum ' || (SELECT name FROM strata WHERE strata.stratum = doses.stratum), '') || '.'
            END
        END
    FROM (SELECT DISTINCT person, product, day FROM dose_records)
    SEMI JOIN chosen USING (person)
    JOIN products USING (product)
    LEFT JOIN doses USING (person, product, day)
),
record_lines AS (
    SELECT
        day,
        3,
        format('A record of {} ({}) ', name, codes) || CASE
            WHEN day > getvariable('extracted_at') THEN 'is ignored: it is after the extraction.'
            WHEN NOT is_new THEN format('is no event: it lies in the clean window of the record of {}.', previous_day)
            WHEN NOT is_in_setting
                THEN format('is no event: only {} records are. It starts a clean window.', setting_names(settings))
            WHEN day < getvariable('earliest_day') THEN 'is before any day that is counted. It starts a clean window.'
            WHEN events.person IS NULL THEN 'is no event: the person was not enrolled. It starts a clean window.'
            ELSE 'is an event.'
        END
    FROM (
        SELECT
            person, outcome, day,
            array_to_string(list_sort(list(DISTINCT concat_ws(
                ', ', nullif(code, ''), 'concept ' || nullif(concept, 0), nullif(setting_names(settings), '')))), '; ') AS codes
        FROM outcome_records SEMI JOIN chosen USING (person)
        GROUP BY ALL
    )
    JOIN outcomes USING (outcome)
    LEFT JOIN record_days USING (person, outcome, day)
    LEFT JOIN events USING (person, outcome, day)
),
unlisted_lines AS (
    SELECT day, 3, format('A record of {} is ignored: the protocol excepts that code, or lists it for another system.', code)
    FROM (
        SELECT 'product' AS kind, id, day, code, system, concept FROM exposure_rows
        UNION
        SELECT 'outcome', id, day, code, system, concept FROM event_rows
    )
    ANTI JOIN matches USING (kind, code, system, concept)
    WHERE id = getvariable('person')
),
baseline_lines AS (
    SELECT day, 4, format('  It counts in the baseline of {}.', name)
    FROM (
        SELECT person, outcome, day
        FROM events JOIN baseline_ranges ON day BETWEEN first_day AND last_day
        WHERE is_established AND stratum IS NOT NULL
        UNION ALL
        SELECT person, outcome, day FROM arm_events JOIN products USING (product) WHERE is_for_baseline
    )
    SEMI JOIN chosen USING (person)
    JOIN outcomes USING (outcome)
),
-- Each event against each study whose windows reach it from one of the person's doses.
reached AS (
    SELECT
        studies.*, events.person, events.day, events.stratum, doses.day AS dose_day, number, next_day, is_eligible,
        doses.stratum AS dose_stratum, events.day - doses.day AS since, since BETWEEN risk_first AND risk_last AS is_in_risk
    FROM events SEMI JOIN chosen USING (person) JOIN studies USING (outcome) JOIN doses USING (person, product)
    WHERE comparator IN ('historical', 'concurrent', 'self')
        AND (is_in_risk OR since BETWEEN control_first AND control_last)
        AND (dose IS NULL OR dose = number OR (comparator = 'concurrent' AND NOT is_in_risk))
),
study_lines AS (
    SELECT
        day,
        5,
        format('  {}: day {} of the dose of {} ', name, since, dose_day) || CASE
            WHEN arm = 'risk' THEN format('counts as a case, in {}.', period)
            WHEN arm = 'control' THEN format('counts as a control, in {}.', period)
            WHEN NOT is_eligible THEN 'does not count: that dose is not eligible.'
            WHEN CASE WHEN comparator = 'self' THEN dose_stratum ELSE reached.stratum END IS NULL
                THEN 'does not count: the person was under the first age bound.'
            WHEN day > getvariable('last_day') THEN 'does not count yet: it is after the last day reported.'
            WHEN comparator <> 'self' AND since > last_owned(since, next_day - dose_day, risk_first = 0)
                THEN 'does not count: that day belongs to a later dose.'
            WHEN comparator <> 'self' THEN 'does not count: nobody of that stratum was in the other arm on that day.'
            WHEN spans.study IS NULL THEN 'does not count: that dose is skipped, since its span begins within an earlier one.'
            WHEN dose_day + spans.span_last > getvariable('last_day') OR span_events.study IS NOT NULL
                THEN 'does not count yet: the spans of that period''s doses have not all ended.'
            ELSE 'does not count: the person was not enrolled throughout the span.'
        END
    FROM reached
    LEFT JOIN counted_events USING (study, person, day, dose_day)
    LEFT JOIN spans USING (study, person, dose_day)
    LEFT JOIN span_events USING (study, person, day, dose_day)
),
unreached_lines AS (
    SELECT day, 5, format('  It lies in no window of a dose that is studied for {}.', name)
    FROM events SEMI JOIN chosen USING (person) ANTI JOIN reached USING (outcome, day) JOIN outcomes USING (outcome)
)
SELECT day::VARCHAR AS date, text
FROM (
    FROM life
    UNION ALL FROM dose_lines
    UNION ALL FROM record_lines
    UNION ALL FROM unlisted_lines
    UNION ALL FROM baseline_lines
    UNION ALL FROM study_lines
    UNION ALL FROM unreached_lines
)
ORDER BY day NULLS FIRST, rank, text;
