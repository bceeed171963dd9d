-- Gives each counted event the finding of its chart review. The counts that are tested do not change with it.

CREATE TABLE reviewed_events AS
SELECT counted_events.*, people.id, studies.outcome, review
FROM counted_events
JOIN studies USING (study)
JOIN people USING (person)
JOIN outcomes USING (outcome)
LEFT JOIN findings ON findings.id = people.id AND findings.outcome = outcomes.name AND findings.day = counted_events.day;

CREATE VIEW unmatched_findings AS
SELECT *
FROM findings
ANTI JOIN (SELECT id, name AS outcome, day FROM reviewed_events JOIN outcomes USING (outcome)) USING (id, outcome, day);

INSERT INTO warnings
SELECT format(
    '{:,} of {:,} findings of chart review match no case that is counted now. They are listed in unmatched-reviews.csv.',
    count(*), (SELECT count(*) FROM findings))
FROM unmatched_findings
HAVING count(*) > 0;
