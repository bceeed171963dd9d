-- The position in sequential.signals up to which each channel has taken delivery.
create table sequential.signal_cursors (
    channel  text   primary key,
    position bigint not null default 0
);
