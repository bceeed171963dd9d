-- Files between their dry run on the dashboard and their confirmation, which may reach another node.
-- Unlogged, because a crash costs only an upload, and a large file would otherwise hold up the log of every commit.
create unlogged table sequential.uploads (
    id      uuid primary key,
    by      text        not null,
    at      timestamptz not null default now(),
    upload  jsonb       not null, -- the file's name and kind, and the options of its dry run
    content bytea       not null
);
