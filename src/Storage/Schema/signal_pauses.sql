-- A receiver can ask to be left alone, for a while or for good. The request binds every node, and lapses with another receiver.
alter table sequential.signal_cursors add column paused_until timestamptz, add column paused_by text;
