#!/usr/bin/env bash
# Makes the .deb for the other tests, and checks what it says of itself.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

need_program dpkg-deb dpkg-shlibdeps file
expect_status 0 cpack --config "$TCONSIM_BUILD/CPackConfig.cmake" -B . \
    -D CPACK_DEBIAN_COMPRESSION_TYPE=zstd
cp tconsim_*.deb "$TCONSIM_BUILD/tests/install/tconsim.deb"

dpkg-deb --field tconsim_*.deb Depends >depends
# One library that only the tool needs, and one that only QEMU needs.
expect_text 'libjansson' depends
expect_text 'libfdt' depends

dpkg-deb --contents tconsim_*.deb >contents
expect_text 'usr/share/doc/tconsim/copyright' contents
expect_text 'usr/share/doc/tconsim/qemu/LICENSE' contents
! grep 'usr/bin/qemu' contents || fail "the package would clash with Debian's QEMU"
! grep -vE '^.{7}r-. root/root' contents || fail "these have the wrong owner or permissions"
