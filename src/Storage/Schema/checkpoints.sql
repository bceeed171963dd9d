-- A cache that spares a study the reading of its events. Any row can be deleted at any time.
create table sequential.checkpoints (
    key        text primary key,
    version    bigint not null,
    checkpoint bytea  not null
) with (toast_tuple_target = 8160); -- Most fit in a page, and then need no compression.
