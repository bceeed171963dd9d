# Prometheus rules. List this file under rule_files, or put its groups in a PrometheusRule.
groups:
  - name: sequential
    rules:
      - alert: SequentialRejectedMessages
        expr: max(sequential_queue_depth{queue="sequential.reports.rejected"}) > 0
        for: 1m
        labels:
          severity: warning
        annotations:
          summary: "{{ $value }} messages wait in the rejected queue. No study counts their reports."

      - alert: SequentialRejectedReports
        expr: sum(increase(sequential_reports_total{outcome="rejected"}[1h])) > 0
        labels:
          severity: info
        annotations:
          summary: Reports were refused in the last hour. Their senders were told why.

      - alert: SequentialFeedStalled
        expr: >-
          min_over_time(max(sequential_queue_depth{queue="sequential.reports"})[10m:1m]) > 0
          unless sum(increase(sequential_reports_total[10m])) > 0
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: Messages wait in the reports queue, and no node has taken a report for ten minutes.

      - alert: SequentialCannotCommit
        expr: max(sequential_commits_blocked) > 0
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: >-
            A node refuses all writes. Its database is down, silent or read-only, its disk is full, or the synchronous standby is
            away. The node's log says which.

      # The rule above cannot fire without its series.
      - alert: SequentialNotScraped
        expr: absent(sequential_commits_blocked)
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: No node can be scraped.

      - alert: SequentialParkedMessages
        expr: max(sequential_queue_parked) > 0
        for: 10m
        labels:
          severity: critical
        annotations:
          summary: "{{ $value }} messages wait for a study that cannot be written. The log names the study and the cause."

      # A node gives a queue's depth only while it is connected. Remove this rule if there is no broker.
      - alert: SequentialFeedDisconnected
        expr: absent(sequential_queue_depth{queue="sequential.reports"})
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: No node is connected to the broker, or none can be scraped.

      # Eight days suit weekly feeds. Match this to yours.
      - alert: SequentialFeedSilent
        expr: >-
          sum(increase(sequential_reports_total{outcome="accepted"}[8d])) == 0
          and count(sequential_reports_total offset 8d) > 0
        labels:
          severity: warning
        annotations:
          summary: No new report has arrived for eight days.

      - alert: SequentialUnpublishedSignals
        expr: max by (channel) (sequential_signals_unpublished) > 0
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: "{{ $value }} signals have not been delivered by {{ $labels.channel }}."
