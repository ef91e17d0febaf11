#!/usr/bin/env bash
# The unpacked .deb, for a user who is not root and cannot see the checkout.
# shellcheck source=example.sh
source "$(dirname "$0")/example.sh"

need_program dpkg-deb
dpkg-deb --extract "$TCONSIM_BUILD/tests/install/tconsim.deb" root
prefix=$PWD/root/usr
export PATH=$prefix/bin:/usr/bin:/bin HOME=$PWD
chmod 777 .

# In a mount namespace of the command's own, empty folders cover the checkout and the build.
# shellcheck disable=SC2016
cover='mount -t tmpfs none "$1" && mount -t tmpfs none "$2" && shift 2 && exec "$@"'
namespace=(unshare --mount)
((EUID == 0)) || namespace+=(--map-root-user)
if "${namespace[@]}" mount -t tmpfs none "$SCRATCH" 2>/dev/null; then
    confined=("${namespace[@]}" sh -c "$cover" sh "$TCONSIM_BUILD" "$TCONSIM_SOURCE")
else
    echo "This machine allows no mount namespace, so the checkout stays in sight."
fi
if ((EUID == 0)); then
    confined+=(setpriv --reuid=nobody --regid=nogroup --clear-groups)
fi

test_tool_runs_from_any_folder() {
    mkdir -m 777 'a, folder'
    cd 'a, folder' || exit
    expect_status 0 "${confined[@]}" tconsim run --set run.frames=2 --out out
    expect_metric out engine '== "qemu"'
    expect_metric out frames '== 2'
    ! grep -rlI "$TCONSIM_SOURCE/" "$prefix" || fail "these name the checkout"
}

test_manual_names_every_command() {
    need_program man
    expect_status 0 env MANWIDTH=200 man --warnings -M "$prefix/share/man" tconsim
    [[ ! -s stderr ]] || fail "$(cat stderr)"
    expect_output 'tconsim run '
    expect_output 'tconsim export '
    expect_output '--firmware'
}

# The targets of links, and whatever looks like the path of a file in the checkout.
paths_in() {
    local tops='cli|cmake|docs|examples|hal|panel-model|platform|qemu|tcon|tests'
    { grep -oP '\]\(\K[^)#:]+(?=[)#])' "$1" || true; } | sed "s|^|$(dirname "$1")/|"
    grep -oP "(?<![\\w/.-])($tops)/[\\w/.-]*\\w(?![\\w/.-]*[*<{])" "$1" || true
}

test_docs_point_to_installed_files() {
    local page path count=0
    cd "$prefix/share/doc/tconsim" || exit
    for page in README.md docs/*.md; do
        for path in $(paths_in "$page"); do
            [[ -e $path ]] || fail "$page points to $path, which is not installed"
            count=$((count + 1))
        done
    done
    ((count > 50)) || fail "only $count paths were found"
}

test_gauge_builds_outside() {
    cp -r "$prefix/share/tconsim/examples/gauge" 'my project'
    expect_project_passes 1 --toolchain "$prefix/share/tconsim/src/cmake/toolchain-cortex-m7.cmake"
}

test_example_passes_and_can_fail() {
    cp -r "$prefix/share/tconsim/examples/outside-project" 'my project'
    expect_project_passes 2

    sed -i 's/VCOM_TRIM_MV 0/VCOM_TRIM_MV 300/' 'my project/firmware.c'
    expect_status 0 "${confined[@]}" cmake --build 'my build'
    expect_status 8 "${confined[@]}" ctest --test-dir 'my build' --output-on-failure -R flicker \
        --output-junit "$PWD/junit.xml"
    expect_output 'flicker_db'
    expect_text '<testcase name="flicker".* status="fail"' junit.xml
    expect_text 'flicker_db' junit.xml
}

test_project_of_the_first_release_passes() {
    tar -xf "$TCONSIM_SOURCE/tests/promises/releases/f6f7fc1.tar.xz" ./project
    mv project 'my project'
    expect_text 'find_package\(tconsim 0\.1 REQUIRED\)' 'my project/CMakeLists.txt'
    expect_project_passes 2
}

# expect_find STATUS VERSION
expect_find() {
    printf '%s\n' 'cmake_minimum_required(VERSION 3.25)' 'project(asks NONE)' \
        "find_package(tconsim $2 REQUIRED)" >CMakeLists.txt
    expect_status "$1" "${confined[@]}" cmake -S . -B "build-$2"
}

test_serves_older_versions_only() {
    expect_find 0 0.1
    expect_find 0 0.2.0
    expect_find 1 0.999
    expect_output "version: $(tconsim --version | cut -d ' ' -f 2)"
}

test_budgets_are_enforced() {
    mkdir 'my project'
    cat >'my project/CMakeLists.txt' <<'CMAKE'
cmake_minimum_required(VERSION 3.25)
project(budgets C)
find_package(tconsim REQUIRED)
tconsim_add_firmware(stock LIBC newlib STATIC_RAM_BUDGET ${BUDGET})
enable_testing()
tconsim_add_test(NAME stock SCENARIO empty.ini FIRMWARE stock SET run.frames=2 video.pattern=flat:9)
CMAKE
    touch 'my project/empty.ini'
    expect_project_passes 1 -DBUDGET=20000 \
        --toolchain "$prefix/share/tconsim/src/cmake/toolchain-cortex-m7.cmake"

    expect_status 0 "${confined[@]}" cmake -DBUDGET=1000 'my build'
    expect_status 2 "${confined[@]}" cmake --build 'my build'
    expect_output 'static data exceed STATIC_RAM_BUDGET'

    echo 'const char ballast[32768] = {1};' >'my project/ballast.c'
    echo 'target_sources(tcon PRIVATE ballast.c)
          target_link_options(stock PRIVATE LINKER:--undefined=ballast)' \
        >>'my project/CMakeLists.txt'
    expect_status 2 "${confined[@]}" cmake --build 'my build'
    expect_output 'exceed their 32 KB of flash'
}

test_host_libraries_link() {
    mkdir 'my project'
    cat >'my project/CMakeLists.txt' <<'CMAKE'
cmake_minimum_required(VERSION 3.25)
project(host C)
find_package(tconsim REQUIRED)
add_executable(host host.c)
target_link_libraries(host tconsim::tcon tconsim::hal_sequencer tconsim::panel_model)
target_link_options(host PRIVATE LINKER:--undefined=tcon_run,--undefined=panel_create)
enable_testing()
add_test(NAME host COMMAND host)
CMAKE
    cat >'my project/host.c' <<'C'
#include <tconsim/panel.h>
#include <tconsim/tcon.h>
static const struct tcon_config empty;
int main(void) { return tcon_config_check(&empty).reason == NULL; }
C
    expect_project_passes 1
}

run_case "$@"
