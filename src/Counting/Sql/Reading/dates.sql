-- Notes each distinct value of one column of dates, and reads those in ISO's form. DateColumn.cs reads the others.
--
-- A local time has the date that it shows. A time in UTC can be either of two days at the site, so it needs the site's zone.
-- But a column whose times in UTC are all midnight holds plain dates, as many programs write them.

INSERT INTO found_dates
WITH written AS (
    SELECT
        value, records, trim(value) AS text,
        regexp_matches(value, ':[0-9][0-9][0-9.,]* ?(Z|UTC|GMT|\+00(:?00)?) *$') AS is_utc
    FROM found_values
    WHERE source = getvariable('source') AND "column" = getvariable('column')
),
spelt AS (
    SELECT
        value,
        records,
        CASE
            WHEN is_missing(value) THEN ''
            WHEN is_utc AND EXISTS (FROM written WHERE is_utc AND NOT regexp_matches(text, '[T ]00:00(:00([.,]0+)?)?[^0-9:.,]'))
                THEN coalesce(timezone(getvariable('time_zone')::VARCHAR, try_cast(text AS TIMESTAMPTZ))::DATE::VARCHAR, 'UTC')
            ELSE regexp_replace(
                text, '[T :][0-2]?[0-9]:[0-5][0-9](:[0-6][0-9]([.,][0-9]+)?)? ?([AaPp][Mm])? ?(Z|UTC|GMT|[-+][0-9:]{2,5})?$', '')
        END AS spelling
    FROM written
)
SELECT
    getvariable('source'), getvariable('column'), value, records, spelling,
    CASE WHEN regexp_full_match(spelling, '[1-9][0-9]{3}-[0-9]{2}-[0-9]{2}') THEN try_cast(spelling AS DATE) END
FROM spelt;
