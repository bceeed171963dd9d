-- Each protocol's hash-chained log. The event is text, so that it keeps the bytes that it was stored with.
create table sequential.protocol_events (
    key    text collate "C" not null,
    number integer not null,
    hash   text    not null,
    event  text    not null,
    primary key (key, number)
);

create trigger protocols_are_permanent before update or delete or truncate on sequential.protocol_events
    for each statement execute function sequential.refuse_change();
