#!/bin/sh
# Registers a study, reports made-up counts, and reads the signals, with curl 7.76 or later. Run it as: sh client.sh
set -eu
server=${SEQUENTIAL_SERVER:-http://127.0.0.1:5280}
answer=$(mktemp)
trap 'rm -f "$answer"' EXIT

# call METHOD PATH [BODY] leaves the answer in its file. curl tries again after a 429 or 503, as Retry-After says.
# The key goes through standard input, since other users can see a command's arguments.
call() {
  printf '%s\n' 'Content-Type: application/json' ${SEQUENTIAL_API_KEY:+"Authorization: Bearer $SEQUENTIAL_API_KEY"} |
    curl --silent --show-error --fail-with-body --retry 5 --retry-connrefused --max-time 60 --header @- \
      --request "$1" "${server%/}/api/v1/$2" ${3:+--data-binary "$3"} --output "$answer" ||
    { cat "$answer" >&2; exit 1; }
}

study=studies/example%2Fcurl
call PUT "$study" '{"title": "An example with made-up counts", "design": {"limit": 20, "minEvents": 4}}'

# The id makes a retry safe: the server applies a submission once, however often it arrives.
call POST "$study/reports" '{
  "id": "weeks-06-07",
  "reports": [
    {"period": "2024-W06", "observed": 2, "expected": 1.23456},
    {"period": "2024-W07", "observed": 7, "expected": 1.25}
  ]
}'
printf 'Receipt: %s\n' "$(cat "$answer")"

# Keep $after between runs, and each run reads only the new signals.
after=
while call GET "signals?after=$after" && ! grep -q '"items":\[\]' "$answer"; do
  printf 'Signals: %s\n' "$(cat "$answer")"
  after=$(sed 's/.*"next":"\([^"]*\)".*/\1/' "$answer")
done
