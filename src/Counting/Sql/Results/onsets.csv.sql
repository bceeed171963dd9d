-- onsets.csv. A span counts once it has ended.

SELECT studies.name AS pair, strata.name AS stratum, span_events.day - dose_day AS day, count(*) AS events
FROM span_events JOIN studies USING (study) JOIN strata USING (stratum)
WHERE comparator = 'onsets' AND dose_day + span_last <= getvariable('last_day')
GROUP BY study, studies.name, strata.stratum, strata.name, span_events.day - dose_day
ORDER BY study, strata.stratum, span_events.day - dose_day;
