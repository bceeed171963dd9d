-- Queued messages of studies that could not be written. They wait here, in order, so that the queue can move on.
create table sequential.parked_messages (
    position   bigint generated always as identity primary key,
    study_key  text  not null,
    properties bytea not null, -- as AMQP encodes them
    body       bytea not null
);

create index on sequential.parked_messages (study_key, position);

-- Every binding of a broker user to sites that there has been.
create table sequential.senders (
    position    bigint generated always as identity primary key,
    broker_user text        not null,
    sites       text[]      not null, -- empty for every site
    bound_at    timestamptz not null default now(),
    bound_by    text        not null,
    ended_at    timestamptz,
    ended_by    text
);

create unique index on sequential.senders (broker_user) where ended_at is null;
