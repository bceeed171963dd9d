-- What several steps share.

-- Blank, or what R, Python, SAS or a database writes for no value.
CREATE MACRO is_missing(text) AS
    text IS NULL OR upper(trim(text)) IN ('', 'NA', 'N/A', '<NA>', 'NAN', 'NAT', 'NULL', 'NONE', '\N', '.');

-- Trimming is slow, and few values need it.
CREATE MACRO trimmed(text) AS CASE WHEN contains(text, ' ') THEN trim(text) ELSE coalesce(text, '') END;

-- A cast alone would round 1.5 to 2.
CREATE MACRO whole_number(text) AS
    CASE WHEN try_cast(text AS DOUBLE) = try_cast(text AS BIGINT) THEN try_cast(text AS BIGINT) END;

CREATE MACRO plain_code(code) AS upper(replace(replace(code, '.', ''), ' ', ''));

-- ICD-10-CM, ICD10CM, icd10 and Sentinel's 10 are one system.
CREATE MACRO plain_system(system) AS
    CASE regexp_replace(upper(system), '[^A-Z0-9]', '', 'g')
        WHEN 'ICD9CM' THEN 'ICD9' WHEN '09' THEN 'ICD9' WHEN '9' THEN 'ICD9' WHEN 'C9' THEN 'ICD9'
        WHEN 'ICD10CM' THEN 'ICD10' WHEN '10' THEN 'ICD10'
        WHEN 'ICD11CM' THEN 'ICD11' WHEN '11' THEN 'ICD11'
        WHEN 'SNOMEDCT' THEN 'SNOMED' WHEN 'SM' THEN 'SNOMED' WHEN 'SN' THEN 'SNOMED' WHEN 'SK' THEN 'SNOMED'
        WHEN 'CPT4' THEN 'CPT' WHEN 'C4' THEN 'CPT' WHEN 'C2' THEN 'CPT' WHEN 'C3' THEN 'CPT'
        WHEN 'HC' THEN 'HCPCS' WHEN 'ND' THEN 'NDC' WHEN 'RN' THEN 'RXNORM' WHEN 'AT' THEN 'ATC'
        ELSE regexp_replace(upper(system), '[^A-Z0-9]', '', 'g')
    END;

CREATE MACRO plain_sex(sex) AS
    CASE
        WHEN sex IN ('F', 'M') THEN sex
        WHEN upper(trim(sex)) IN ('F', 'FEMALE') THEN 'F'
        WHEN upper(trim(sex)) IN ('M', 'MALE') THEN 'M'
        ELSE 'U'
    END;

-- A record can be in several settings, so each is one bit of a number.
CREATE MACRO setting(name) AS CASE name WHEN 'inpatient' THEN 1 WHEN 'emergency' THEN 2 WHEN 'outpatient' THEN 4 ELSE 0 END;

CREATE MACRO setting_names(settings) AS
    array_to_string(list_filter(['inpatient', 'emergency', 'outpatient'], lambda name: settings & setting(name) > 0), ' and ');

-- A year alone means 1 July, and a year and a month the 15th.
CREATE MACRO birth_day(year, month, day) AS
    CASE WHEN month IS NULL THEN make_date(year, 7, 1) ELSE try(make_date(year, month, coalesce(day, 15))) END;

-- The day on which someone has completed so many months. Where that month is too short, it is the first of the next.
CREATE MACRO birthday(birth DATE, months INTEGER) AS
    (birth + to_months(months))::DATE + (day(birth + to_months(months)) < day(birth))::INTEGER;

-- Goes through days in order, and keeps each that is at least a gap after the last one kept.
CREATE MACRO spaced(days DATE[], gap INTEGER) AS
    list_reduce(
        list_transform(list_sort(days), lambda day: [day]),
        lambda kept, later: CASE WHEN later[1] - kept[-1] >= gap THEN kept || later ELSE kept END);
