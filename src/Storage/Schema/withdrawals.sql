-- A retracted signal moves here, so that sequential.signals keeps at most one for each study, as the first release needs.
create table sequential.retractions (
    position        bigint generated always as identity primary key,
    signal_position bigint      not null unique, -- its place in the list of signals, which it keeps
    key             text collate "C" not null,
    id              uuid        not null unique,
    at              timestamptz not null, -- when the signal was raised
    signal          jsonb       not null
);

create index on sequential.retractions (key);
