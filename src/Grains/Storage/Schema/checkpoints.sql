-- A cache that spares a long study the reading of its old events. Any row can be deleted at any time.
create table sequential.checkpoints (
    key        text primary key,
    version    bigint not null,
    checkpoint bytea  not null
);
