-- Each level of release whose features have been used. A node of a lower level must not run again.
create table sequential.levels (
    level      integer primary key,
    first_used timestamptz not null default now()
);

-- A silo's name gives its level. The first release's names give none.
create function sequential.level_of(silo_name text) returns integer language sql immutable
as $$ select coalesce(substring(silo_name from '^level([0-9]+)-')::integer, 1) $$;

-- Joining and recording a level take turns, so each sees the other.
create function sequential.lock_levels() returns void language sql
as $$ select pg_advisory_xact_lock(x'53455155454E04'::bigint) $$;

-- The database keeps an old node out, since the first release would not ask.
create function sequential.check_level() returns trigger language plpgsql as $$
begin
    perform sequential.lock_levels();
    if exists (select from sequential.levels where level > sequential.level_of(new.silo_name)) then
        raise 'A later release of Sequential has stored data here that this one would misread. Run that release, or restore.';
    end if;
    return new;
end $$;

create trigger check_level before insert on sequential.orleans_silos for each row execute function sequential.check_level();
