-- The tables and queries behind Orleans' ADO.NET providers for grain state and cluster membership.
-- Safe to run again, though not by two sessions at once. Each query is one statement, and so is atomic.

CREATE SCHEMA IF NOT EXISTS sequential;

CREATE TABLE IF NOT EXISTS sequential.orleans_grain_states (
  service_id text NOT NULL,
  grain_type text NOT NULL,
  key_n0 bigint NOT NULL,
  key_n1 bigint NOT NULL,
  key_text text,
  -- The text is indexed by its digest, because an index entry holds under 3 kB and a grain's key may be longer.
  key_digest bytea NOT NULL,
  payload bytea, -- null once cleared
  version integer NOT NULL,
  modified_at timestamptz NOT NULL DEFAULT now(),
  PRIMARY KEY (service_id, grain_type, key_n0, key_n1, key_digest)
);

-- Every change of membership raises the cluster's version, which puts all changes in one order.
CREATE TABLE IF NOT EXISTS sequential.orleans_clusters (
  cluster_id text PRIMARY KEY,
  version integer NOT NULL DEFAULT 0
);

CREATE TABLE IF NOT EXISTS sequential.orleans_silos (
  cluster_id text NOT NULL REFERENCES sequential.orleans_clusters ON DELETE CASCADE,
  address text NOT NULL,
  port integer NOT NULL,
  generation integer NOT NULL,
  silo_name text NOT NULL,
  host_name text NOT NULL,
  status integer NOT NULL, -- Orleans' SiloStatus: 3 is active, 6 is dead
  gateway_port integer NOT NULL, -- 0 for none
  suspicions text,
  started_at timestamptz NOT NULL,
  alive_at timestamptz NOT NULL,
  PRIMARY KEY (cluster_id, address, port, generation)
);

-- Orleans reads its queries from this table by the search path. In public, roles other than this one find it too.
DO $$
BEGIN
  IF to_regclass('OrleansQuery') IS NULL THEN
    EXECUTE format(
      'CREATE TABLE %I.OrleansQuery (QueryKey text PRIMARY KEY, QueryText text NOT NULL)',
      coalesce(
        (SELECT name FROM unnest(current_schemas(false)) AS name WHERE name = 'public' AND has_schema_privilege(name, 'CREATE')),
        current_schema()));
  END IF;

  IF EXISTS (SELECT FROM OrleansQuery WHERE strpos(QueryText, 'sequential.orleans_') = 0) THEN
    RAISE 'The table OrleansQuery belongs to another Orleans application. Give Sequential a database of its own.';
  END IF;
END $$;

WITH fragments (digest, grain, silo, members) AS (VALUES (
  $$sha256(convert_to(coalesce(@GrainIdExtensionString, ''), 'UTF8'))$$,
  $$(service_id, grain_type, key_n0, key_n1, key_digest) = (@ServiceId, @GrainTypeString, @GrainIdN0, @GrainIdN1, {digest})$$,
  $$(silo.cluster_id, address, port, generation) = (@DeploymentId, @Address, @Port, @Generation)$$,
  -- The outer join gives the version even when no silo matches.
  $$SELECT address, port, generation, silo_name AS SiloName, host_name AS HostName, status, gateway_port AS ProxyPort,
      suspicions AS SuspectTimes, started_at AS StartTime, alive_at AS IAmAliveTime, version
    FROM sequential.orleans_clusters AS cluster LEFT JOIN sequential.orleans_silos AS silo$$
)),

queries (key, text) AS (VALUES
  -- Grain state. A change answers with the new version; answering with the caller's own tells Orleans of a conflict.
  ('ReadFromStorageKey', $$
    SELECT payload AS PayloadBinary, version FROM sequential.orleans_grain_states WHERE {grain}$$),

  ('WriteToStorageKey', $$
    WITH first_write AS (
      INSERT INTO sequential.orleans_grain_states (service_id, grain_type, key_n0, key_n1, key_text, key_digest, payload, version)
      SELECT @ServiceId, @GrainTypeString, @GrainIdN0, @GrainIdN1, @GrainIdExtensionString, {digest}, @PayloadBinary, 1
      WHERE @GrainStateVersion IS NULL
      ON CONFLICT DO NOTHING
      RETURNING version
    ), later_write AS (
      UPDATE sequential.orleans_grain_states SET payload = @PayloadBinary, version = version + 1, modified_at = now()
      WHERE {grain} AND version = @GrainStateVersion
      RETURNING version
    )
    SELECT coalesce((TABLE first_write), (TABLE later_write), @GrainStateVersion) AS NewGrainStateVersion$$),

  ('ClearStorageKey', $$
    WITH cleared AS (
      UPDATE sequential.orleans_grain_states SET payload = NULL, version = version + 1, modified_at = now()
      WHERE {grain} AND version = @GrainStateVersion
      RETURNING version
    )
    SELECT coalesce((TABLE cleared), @GrainStateVersion) AS NewGrainStateVersion$$),

  ('DeleteStorageKey', $$
    WITH deleted AS (
      DELETE FROM sequential.orleans_grain_states WHERE {grain} AND version = @GrainStateVersion RETURNING version + 1
    )
    SELECT coalesce((TABLE deleted), @GrainStateVersion) AS NewGrainStateVersion$$),

  -- Membership. Of two writers that read the same version, the second waits for the first's row lock and then finds it changed.
  ('InsertMembershipVersionKey', $$
    WITH added AS (
      INSERT INTO sequential.orleans_clusters (cluster_id) VALUES (@DeploymentId) ON CONFLICT DO NOTHING RETURNING 1
    )
    SELECT EXISTS (TABLE added)$$),

  ('InsertMembershipKey', $$
    WITH raised AS (
      UPDATE sequential.orleans_clusters SET version = version + 1
      WHERE cluster_id = @DeploymentId AND version = @Version
        AND NOT EXISTS (SELECT FROM sequential.orleans_silos AS silo WHERE {silo})
      RETURNING cluster_id
    ), added AS (
      INSERT INTO sequential.orleans_silos
        (cluster_id, address, port, generation, silo_name, host_name, status, gateway_port, started_at, alive_at)
      SELECT cluster_id, @Address, @Port, @Generation, @SiloName, @HostName, @Status, @ProxyPort, @StartTime, @IAmAliveTime
      FROM raised
      RETURNING 1
    )
    SELECT EXISTS (TABLE added)$$),

  -- A silo that suspects another writes back the heartbeat that it read, which must not undo a newer one.
  ('UpdateMembershipKey', $$
    WITH raised AS (
      UPDATE sequential.orleans_clusters SET version = version + 1
      WHERE cluster_id = @DeploymentId AND version = @Version
        AND EXISTS (SELECT FROM sequential.orleans_silos AS silo WHERE {silo} FOR UPDATE)
      RETURNING 1
    ), changed AS (
      UPDATE sequential.orleans_silos AS silo
      SET status = @Status, suspicions = @SuspectTimes, alive_at = greatest(alive_at, @IAmAliveTime)
      WHERE {silo} AND EXISTS (TABLE raised)
      RETURNING 1
    )
    SELECT EXISTS (TABLE changed)$$),

  ('UpdateIAmAlivetimeKey', $$
    UPDATE sequential.orleans_silos AS silo SET alive_at = greatest(alive_at, @IAmAliveTime) WHERE {silo}$$),

  ('MembershipReadAllKey', $$
    {members} USING (cluster_id) WHERE cluster.cluster_id = @DeploymentId$$),

  ('MembershipReadRowKey', $$
    {members} ON {silo} WHERE cluster.cluster_id = @DeploymentId$$),

  ('GatewaysQueryKey', $$
    SELECT address, gateway_port AS ProxyPort, generation FROM sequential.orleans_silos
    WHERE cluster_id = @DeploymentId AND status = @Status AND gateway_port > 0$$),

  ('DeleteMembershipTableEntriesKey', $$
    DELETE FROM sequential.orleans_clusters WHERE cluster_id = @DeploymentId$$),

  ('CleanupDefunctSiloEntriesKey', $$
    DELETE FROM sequential.orleans_silos WHERE cluster_id = @DeploymentId AND status = 6 AND alive_at < @IAmAliveTime$$)
)

INSERT INTO OrleansQuery (QueryKey, QueryText)
SELECT key, replace(replace(replace(replace(text, '{members}', members), '{silo}', silo), '{grain}', grain), '{digest}', digest)
FROM queries, fragments
ON CONFLICT (QueryKey) DO UPDATE SET QueryText = excluded.QueryText WHERE OrleansQuery.QueryText <> excluded.QueryText;
