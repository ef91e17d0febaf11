# With tconsim installed:
#   cmake -S . -B build --toolchain PREFIX/share/tconsim/src/cmake/toolchain-cortex-m7.cmake
#   cmake --build build && ctest --test-dir build --output-on-failure
cmake_minimum_required(VERSION 3.25)
project(gauge LANGUAGES C)
find_package(tconsim 0.1 REQUIRED)

tconsim_add_firmware(gauge SOURCES gauge.c dial.c REPORT)
target_compile_options(gauge PRIVATE -O2 -g)

enable_testing()
tconsim_add_test(NAME gauge SCENARIO gauge.ini FIRMWARE gauge)
