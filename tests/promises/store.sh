#!/usr/bin/env bash
# store.sh COMMIT PREFIX: keeps what a user of that release had, as releases/COMMIT.tar.xz.
# PREFIX is the release's build folder or installation. Run this once for each release, and never
# again: kept.sh holds every later version to the archive.
set -euo pipefail

commit=${1:?usage: store.sh COMMIT PREFIX}
prefix=$(realpath "${2:?usage: store.sh COMMIT PREFIX}")
here=$(realpath "$(dirname "$0")")
PATH=$prefix/bin:$PATH
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work"/{tree,kept}
git -C "$here/../.." archive "$commit" | tar -C "$work/tree" -xf -
cd "$work/kept"
# shellcheck source=interface.sh
source "$here/interface.sh"

cp -r ../tree/examples/outside-project project
cp -r ../tree/tests/port/self_test port
cc -O1 -I ../tree/hal/include -I ../tree/tcon/include -o ../self_test port/*.c ../tree/tcon/src/*.c
../self_test >port/expected.txt

mkdir firmware scenarios
# GNU's strip moves the segments of f6f7fc1's files. LLVM's leaves them as they are.
for name in newlib picolibc gpio; do
    llvm-strip --strip-debug -o "firmware/$name.elf" "$prefix/share/tconsim/firmware/tcon-$name.elf"
done

cp ../tree/tests/port/small.ini ../tree/examples/faults/*.ini scenarios
for name in all-five demux-order gate-dip oscillating-gray precharge retrace; do
    cp "../tree/examples/techniques/$name.ini" scenarios
done
tconsim init scenarios/init.ini
list_interface >interface.txt

tconsim export scenarios/small.ini --out small.bin
tconsim run scenarios/small.ini --out results
cp results/settings.ini scenarios
tconsim run --engine host --preset wqvga-tn --out ../preset
cp ../preset/panel.png wqvga-tn.png

# A sweep notes the folder where it began, and returns there. Every machine has /.
(cd / && tconsim sweep "${SWEEP[@]}" --out "$work/kept/sweep" &&
    tconsim sweep "${SWEEP[@]}" --shard 1/2 --out "$work/kept/half-sweep")

tar --sort=name --owner=0 --group=0 --mtime=@0 -cf - . | xz -9e >"$here/releases/$commit.tar.xz"
