#!/bin/sh
# Remakes the results of Foo and Tan's paper: both tables, the sheet, the strip, and time against order.
#
#   examples/paper.sh [FOLDER]      default: paper
set -eu
PATH=$(CDPATH='' cd -- "$(dirname -- "$0")/.." && pwd)/build:$PATH
mkdir -p "${1:-paper}"
cd "${1:-paper}"

# One step's residual or error: cell QUANTITY OPTION...
cell() {
  quantity=$1
  shift
  basins entropy "$@" --iterations 1 --precision 10000 --digits 20 --json |
    sed -n "s/.*\"$quantity\": \"\([^\"]*\)\".*/\1/p" | tail -n 1
}

# table Q GUESS QUANTITY
table() {
  printf '\nq = %s, guess %s: the %s after one step\n\n' "$1" "$2" "$3"
  printf '| y | k = 5 | k = 10 | k = 15 | k = 20 |\n|---|---|---|---|---|\n'
  for y in 0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9; do
    printf '| %s |' "$y"
    for order in 5 10 15 20; do
      LC_ALL=C printf ' %.2e |' "$(cell "$3" --q "$1" --y "$y" --guess "$2" --order "$order")"
    done
    echo
  done
}

for quantity in residual error; do
  for guess in f g; do table 2 "$guess" "$quantity"; done
done >table1.md
for quantity in residual error; do table 2^127-1 y "$quantity"; done >table2.md

basins compare --poly "z^6-z+1" --order 1,2,6 --size 300 --quiet --compress best -o sheet.png
basins strip --func "H2(x)=0.3" --order 50 --points 3000 --range 0,1 --iterations 1 --size 900 \
  --quiet --compress best -o strip.png
basins compare --func "z*exp(z)-1" --center 0.5 --span 1 --size 64 --order 2,5,10,15,20,25,30 \
  --precision double --threads 1 --quiet --table time.md
