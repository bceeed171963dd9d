-- The read model. It is written in the same transaction as the events, and can be rebuilt from them.
create table sequential.studies (
    key        text collate "C" primary key,
    version    bigint      not null,
    status     text        not null,
    search     text        not null, -- name, title, product and outcome, without case
    updated_at timestamptz not null,
    study      jsonb       not null
) with (fillfactor = 70); -- Room for each week's update on the same page.

create index on sequential.studies (status, key);

create table sequential.signals (
    position bigint generated always as identity primary key,
    key      text collate "C" not null unique,
    at       timestamptz not null,
    signal   jsonb       not null
);

-- The log only grows.
create function sequential.refuse_change() returns trigger language plpgsql as $$
begin
    raise exception 'Events are never updated or deleted (% on %).', tg_op, tg_table_name
        using errcode = 'insufficient_privilege';
end
$$;

create trigger events_are_permanent before update or delete or truncate on sequential.mt_events
    for each statement execute function sequential.refuse_change();
