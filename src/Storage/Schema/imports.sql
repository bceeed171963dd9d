-- Work that spans many studies, in the order of its arrival. A turn is held while its session has the lock of its number.
create table sequential.turns (
    number   integer generated always as identity primary key,
    subjects text[] not null
);

create function sequential.is_held(turn integer) returns boolean language sql as $$
    select exists (
        select from pg_locks
        where locktype = 'advisory' and classid = x'53455106'::integer and objid = turn and objsubid = 2
            and database = (select oid from pg_database where datname = current_database()))
$$;

-- Each import of reports, as of its latest run. What it stored is in the studies' logs, and only there.
create table sequential.imports (
    id                text primary key,
    state             text        not null,
    file              text,
    sent_by           text        not null,
    started_at        timestamptz not null default now(),
    studies           integer     not null,
    stored            integer     not null default 0,
    turn              integer,
    unfinished        text[], -- the keys of its studies, until all are stored or withdrawn
    withdrawn_at      timestamptz,
    withdrawn_by      text,
    withdrawal_reason text
);

create index on sequential.imports (started_at);

-- Lists the imports that only the logs know of: those of earlier releases, and those of an export that was restored.
create function sequential.list_imports_from_logs() returns void language sql as $$
    with parts as (
        select substr(headers ->> 'submission', 8) as id, stream_id, version, headers ->> 'by' as by, headers ->> 'at' as at
        from sequential.mt_events
        where type = 'reports-received' and starts_with(headers ->> 'submission', 'import:')
            and data ->> 'id' is null and data ->> 'continues' is null
    ), withdrawals as (
        select stream_id, withdrawn::bigint as version, headers ->> 'by' as by, headers ->> 'at' as at,
            data ->> 'reason' as reason
        from sequential.mt_events,
            jsonb_array_elements_text(coalesce(nullif(data -> 'alsoVersions', 'null'), '[]') || (data -> 'version')) as withdrawn
        where type = 'reports-withdrawn' and coalesce(data ->> 'period', data ->> 'site', data ->> 'stratum') is null
    )
    insert into sequential.imports
        (id, state, sent_by, started_at, studies, stored, withdrawn_at, withdrawn_by, withdrawal_reason)
    select id, case count(withdrawals.version) when 0 then 'stored' when count(*) then 'withdrawn' else 'partly-withdrawn' end,
        (array_agg(parts.by order by parts.at))[1], min(parts.at::timestamptz),
        count(distinct stream_id), count(distinct stream_id), max(withdrawals.at::timestamptz),
        (array_agg(withdrawals.by order by withdrawals.at desc nulls last))[1],
        (array_agg(withdrawals.reason order by withdrawals.at desc nulls last))[1]
    from parts left join withdrawals using (stream_id, version)
    group by id
    on conflict do nothing
$$;

select sequential.list_imports_from_logs();
