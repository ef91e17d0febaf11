# shellcheck shell=bash
# What the tests of the outside project share.
# shellcheck source=../support/e2e.sh
source "$(dirname "${BASH_SOURCE[0]}")/../support/e2e.sh"

# A test may set this to a command that runs another in some confinement.
confined=()

# expect_project_passes COUNT [CMAKE_ARGUMENT...]: the one in the folder "my project"
expect_project_passes() {
    expect_status 0 "${confined[@]}" cmake -S 'my project' -B 'my build' "${@:2}"
    expect_status 0 "${confined[@]}" cmake --build 'my build'
    expect_status 0 "${confined[@]}" ctest --test-dir 'my build' --output-on-failure
    expect_output "0 tests failed out of $1"
}
