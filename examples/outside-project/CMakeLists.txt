# A firmware project that uses tconsim from outside:
#   cmake -S . -B build && cmake --build build && ctest --test-dir build --output-on-failure
cmake_minimum_required(VERSION 3.25)
set(CMAKE_TOOLCHAIN_FILE ${CMAKE_CURRENT_SOURCE_DIR}/toolchain.cmake CACHE FILEPATH "")
project(thermostat_display LANGUAGES C)

set(TCONSIM_GIT_URL "" CACHE STRING "Fetch tconsim from here instead of using an installed one")
set(TCONSIM_GIT_TAG main CACHE STRING "The branch, tag or commit to fetch")
if(TCONSIM_GIT_URL)
    include(FetchContent)
    FetchContent_Declare(tconsim GIT_REPOSITORY ${TCONSIM_GIT_URL} GIT_TAG ${TCONSIM_GIT_TAG})
    FetchContent_MakeAvailable(tconsim)
else()
    find_package(tconsim 0.1 REQUIRED)
endif()

tconsim_add_firmware(thermostat LIBC picolibc SOURCES firmware.c LIBRARIES tconsim::tcon REPORT)

enable_testing()
tconsim_add_test(NAME picture SCENARIO picture.ini FIRMWARE thermostat)
tconsim_add_test(NAME flicker SCENARIO flicker.ini FIRMWARE thermostat)
