#!/usr/bin/env bash
# The service from the shell. Usage: roots.sh [URL]
set -euo pipefail
url=${1:-http://localhost:8080}

# Passes if the JSON on standard input meets a jq condition.
check() {
  local answer
  answer=$(cat)
  if jq -es "length > 0 and ($2)" <<<"$answer" >/dev/null; then
    echo "ok: $1"
  else
    echo "FAILED: $1: $answer" >&2
    exit 1
  fi
}

curl -sS "$url/v1/roots" -d '{"bernstein": {"coefficients": [0.09, -0.21, 0.49]}}' |
  check '(x - 0.3)^2 has one double root, proven' \
    '.[0] | .diagnostics.certified and [.roots[].multiplicity] == [2] and (.roots[0].x - 0.3 | fabs) < 1e-12'

curl -sS "$url/v1/roots" -d '{"samples": {"x": [0, 1, 2, 3], "y": [10, 30, 30, 10], "method": "linear"}, "level": 20}' |
  check 'measurements pass 20 at 0.5 and 2.5' \
    '[.[0].roots[] | [.x, .kind]] == [[0.5, "rising"], [2.5, "falling"]]'

curl -sS "$url/v1/roots/batch" -H 'Content-Type: application/x-ndjson' --data-binary @- <<'LINES' |
{"id": "square", "power": {"coefficients": [-4, 0, 1]}}
{"id": "bad", "bernstein": {"coefficients": []}}
{"id": "line", "power": {"coefficients": [-3, 1]}}
LINES
  check 'a stream keeps its order, and a bad line spoils nothing else' \
    'map(.error.status // [.roots[].x]) == [[-2, 2], 400, [3]]'

curl -sS "$url/v1/splines/evaluate" -d '{"bernstein": {"coefficients": [0, 0, 1]}, "x": [0.5], "derivatives": 1}' |
  check 'x^2 and its slope at 0.5' '.[0] | .values == [0.25] and .derivatives == [[1]]'

curl -sS "$url/v1/roots" -d '{"bspline": {"degree": 1, "knots": [0, 2, 1, 3], "coefficients": [1, -1]}}' |
  check 'a refusal names the field' '.[0] | .status == 400 and (.errors | keys) == ["bspline.knots[2]"]'

# Add -o plot.svg to keep the picture.
curl -sS "$url/v1/plot" -d '{"power": {"coefficients": [0, -1, 0, 1]}}' | jq -Rs . |
  check 'a plot of x^3 - x shows three roots' '.[0] | startswith("<svg") and contains("3 roots")'
