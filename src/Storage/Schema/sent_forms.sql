-- What came of the dashboard's forms, so that a second click or a reload, on whichever node, shows the first one's result.
-- Unlogged, because the log is the record: a crash costs only a message or a dry run.
create unlogged table sequential.sent_forms (
    id      uuid        not null,
    by      text        not null,
    at      timestamptz not null default now(),
    stage   text        not null, -- checked, storing, stopped or stored
    dry_run text,                 -- JSON, as text because a typed value may hold what jsonb refuses
    result  text,
    primary key (by, id)
);
