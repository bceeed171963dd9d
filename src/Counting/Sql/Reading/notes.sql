-- What the steps note as they go.

-- The distinct values of each column of dates or codes. The row without a column counts its table's rows.
CREATE TABLE found_values (source VARCHAR, "column" VARCHAR, kind VARCHAR, value VARCHAR, records BIGINT);

-- The day that each distinct value of a column of dates stands for.
CREATE TABLE found_dates (source VARCHAR, "column" VARCHAR, value VARCHAR, records BIGINT, spelling VARCHAR, day DATE);

-- Which products and outcomes each code belongs to.
CREATE TABLE matches (kind VARCHAR, code VARCHAR, system VARCHAR, concept BIGINT, owner INTEGER, patterns INTEGER[]);

CREATE TABLE attrition (subject VARCHAR, step VARCHAR, count BIGINT);
CREATE TABLE warnings (message VARCHAR);

-- What cannot be repaired, and so ends the run. The message gives the number of the row with this value, and never the value.
CREATE TABLE faulty_rows (source VARCHAR, "column" VARCHAR, value VARCHAR, fault VARCHAR);

CREATE SCHEMA site;
