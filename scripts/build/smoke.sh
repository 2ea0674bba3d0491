#!/usr/bin/env bash
# Usage: smoke.sh BINARY   Tries what differs between systems. On Windows it runs under Git's bash.
# shellcheck disable=SC1010 # `then` is an argument of tk's.
set -euo pipefail
tk=$(cd "$(dirname "$1")" && pwd)/$(basename "$1")
work=$(mktemp -d)
trap 'cd / && rm -rf "$work"' EXIT
cd "$work"
export TK_HOME=home

expect() { [ "$2" = "$(printf %b "$1")" ] || { echo "line ${BASH_LINENO[0]}: expected '$1', got '$2'" >&2 && exit 1; }; }

printf 'k,x\r\na,3\r\nb,-1\r\na,1\r\n' > in.csv
expect 'k,m\na,2' "$("$tk" filter 'x > 0' then group k 'm = mean(x)' < in.csv)"

"$tk" sort x "$PWD/in.csv" -o "$PWD/in.csv"
expect 'k,x\nb,-1\na,1\na,3' "$(cat in.csv)"

"$tk" cat in.csv -o out.parquet
expect 3 "$("$tk" count out.parquet)"

awk 'BEGIN { print "n"; for (n = 1; n <= 300000; n++) print n }' > long.csv
expect 'n\n300000' "$("$tk" sort n:desc --memory 1M long.csv then head -n 1)"
"$tk" cat long.csv | head -n 1 > /dev/null

status=0
echo '"open' | "$tk" cat 2> /dev/null || status=$?
expect 1 "$status"

"$tk" plugin new area > /dev/null
"$tk" plugin test area.ts > /dev/null

# Beside the binary, since Windows' hard links cannot leave its drive.
links=$(dirname "$tk")/smoke-links
"$tk" links "$links" > /dev/null
size=$("$links/csv-size" t,3d)
rm -r "$links"
expect 32 "$size"

echo "$("$tk" --version) works"
