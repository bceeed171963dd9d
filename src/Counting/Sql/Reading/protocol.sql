-- The protocol as tables, which ProtocolTables.cs fills. Its single values are variables, read with getvariable().
-- Every range of days, here and in later steps, includes both its ends.

CREATE TABLE products (product INTEGER, name VARCHAR, min_gap INTEGER, numbered_from DATE, is_for_baseline BOOLEAN);
CREATE TABLE numbered_with (product INTEGER, other INTEGER);
CREATE TABLE dosing_ranges (product INTEGER, first_day DATE, last_day DATE);

-- An outcome has no settings if every setting counts.
CREATE TABLE outcomes (outcome INTEGER, name VARCHAR, clean_window INTEGER, settings INTEGER);

-- A code or a concept that a product or an outcome lists. Its kind says which of the two the owner is.
CREATE TABLE patterns (
    pattern INTEGER, kind VARCHAR, owner INTEGER, system VARCHAR, code VARCHAR, concept BIGINT, is_exception BOOLEAN);

-- Windows are in days since the dose. A study of all doses has no dose number.
-- A pair's onsets, and an outcome's baseline after another product, are counted as if they were studies too.
CREATE TABLE studies (
    study INTEGER, name VARCHAR, comparator VARCHAR, product INTEGER, dose INTEGER, outcome INTEGER,
    risk_first INTEGER, risk_last INTEGER, control_first INTEGER, control_last INTEGER);

CREATE TABLE periods (period VARCHAR, first_day DATE, last_day DATE);
CREATE TABLE baseline_ranges (first_day DATE, last_day DATE);
CREATE TABLE age_bands (band INTEGER, from_months INTEGER, until_months INTEGER);

-- A stratum is vacant if it is for sex U, and nobody at the site has that sex yet.
CREATE TABLE strata (stratum INTEGER, name VARCHAR, is_vacant BOOLEAN);
CREATE TABLE stratum_of (band INTEGER, sex VARCHAR, traits VARCHAR, stratum INTEGER);

CREATE VIEW owners AS
SELECT 'product' AS kind, product AS owner, name FROM products
UNION ALL
SELECT 'outcome', outcome, name FROM outcomes;

-- The calendar of the periods that are reported.
CREATE VIEW period_days AS
SELECT period, first_day + unnest(range(last_day - first_day + 1))::INTEGER AS day FROM periods;
