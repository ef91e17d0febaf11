# shellcheck shell=bash
# shellcheck source=../support/e2e.sh
source "$(dirname "${BASH_SOURCE[0]}")/../support/e2e.sh"

cp "$TCONSIM_SOURCE/tests/cli/small.ini" .
mkdir tmp
export TMPDIR=$SCRATCH/tmp

# Without its margin, the retrace's last line collides with the next frame's first.
COLLIDING=(--set drive.blanking=unmasked --set "video.blanking_lines=6 6.4")
export COLLIDING

# setting OUT KEY: its value in the settings that were in force
setting() {
    sed -n "s/^$2 = //p" "$1/settings.ini"
}

# Every name and byte in a folder.
fingerprint() {
    (cd "$1" && find . | sort && find . -type f -exec cksum {} + | sort)
}

expect_no_job_left() {
    [[ -z $(ls -A "$TMPDIR") ]] || fail "left behind: $(ls -A "$TMPDIR")"
}

# start_run ARGUMENT...: in the background, and deaf to no signal; sets RUN to its process
start_run() {
    env --default-signal tconsim run "$@" >stdout 2>stderr &
    RUN=$!
}

# expect_end STATUS: of that run
expect_end() {
    local status=0
    wait "$RUN" || status=$?
    ((status == $1)) || fail "status $status, not $1: $(cat stderr)"
}
