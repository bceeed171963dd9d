-- Self-controlled studies. The period and the stratum are those of the dose.

-- A period is reported once the span of a dose on its last day has ended.
CREATE VIEW closed_periods AS
SELECT study, period, (control_last - control_first + 1) / (risk_last - risk_first + 1) AS ratio
FROM span_studies JOIN periods ON last_day + span_last <= getvariable('last_day')
WHERE comparator = 'self';

INSERT INTO counted_events
SELECT
    study, person, span_events.day, dose_day, number,
    CASE
        WHEN span_events.day - dose_day BETWEEN risk_first AND risk_last THEN 'risk'
        WHEN span_events.day - dose_day BETWEEN control_first AND control_last THEN 'control'
    END AS arm,
    period, stratum, ratio
FROM span_events
JOIN studies USING (study)
JOIN period_days ON period_days.day = dose_day
JOIN closed_periods USING (study, period)
WHERE arm IS NOT NULL;
