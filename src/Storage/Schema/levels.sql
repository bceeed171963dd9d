-- Each level of release whose features have been used. A node of a lower level refuses to start.
create table sequential.levels (
    level      integer primary key,
    first_used timestamptz not null default now()
);
