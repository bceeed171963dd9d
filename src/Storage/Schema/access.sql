create table sequential.api_keys (
    name       text        not null,
    hash       bytea       not null unique, -- SHA-256 of the key, which itself is stored nowhere
    roles      text[]      not null,
    sites      text[]      not null,        -- empty for every site
    created_at timestamptz not null default now(),
    created_by text        not null,
    expires_at timestamptz,
    revoked_at timestamptz,
    revoked_by text
);

create unique index api_key_names on sequential.api_keys (lower(name collate "C"));

-- Deleting a key would free its name for another, and deleting the last would switch access control off.
create function sequential.refuse_key_deletion() returns trigger language plpgsql as $$
begin
    raise exception 'Keys are revoked, never deleted.' using errcode = 'insufficient_privilege';
end
$$;

create trigger keys_are_permanent before delete or truncate on sequential.api_keys
    for each statement execute function sequential.refuse_key_deletion();

-- ASP.NET Core's key ring, which protects session cookies and antiforgery tokens on every node.
create table sequential.data_protection_keys (
    name text primary key,
    xml  text not null
);
