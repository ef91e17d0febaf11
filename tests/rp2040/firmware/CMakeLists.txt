# The test programs, and the port with the project's warnings.
cmake_minimum_required(VERSION 3.25)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(PICO_NO_PICOTOOL 1)
set(SKIP_PICO_CXX_OPTIONS 1)
include(${PICO_SDK_PATH}/pico_sdk_init.cmake)
project(rp2040_tests C CXX ASM)
pico_sdk_init()
file(REAL_PATH ../../.. source)
include(${source}/hal/rp2040/import.cmake)

add_executable(rig boards.c rig.c)
add_executable(conformance boards.c conformance.c listener.c)
foreach(program rig conformance)
    target_link_libraries(${program} PRIVATE pico_runtime pico_platform hardware_uart
        tconsim::tcon tconsim::hal_rp2040 tconsim::hal_conformance)
    target_compile_definitions(${program} PRIVATE PICO_TIME_DEFAULT_ALARM_POOL_DISABLED=1)
    tconsim_rp2040_firmware(${program})
endforeach()

# The SDK's own sources are not ours to check.
file(GLOB ours *.c ${source}/hal/rp2040/*.c)
set_source_files_properties(${ours} PROPERTIES COMPILE_OPTIONS "-Wall;-Wextra;-Wconversion;-Werror")
