# The gauge on a Raspberry Pi Pico. docs/rp2040.md has the wiring.
#   PICO_SDK_PATH=... cmake -S . -B build && cmake --build build    leaves build/gauge.uf2
#   ctest --test-dir build --output-on-failure                      runs it on an emulator
cmake_minimum_required(VERSION 3.25)

set(TCONSIM_PATH ${CMAKE_CURRENT_LIST_DIR}/../.. CACHE PATH "tconsim's source")
set(PICO_SDK_PATH "$ENV{PICO_SDK_PATH}" CACHE PATH "The Pico SDK, 2.1.1 or later")
if(NOT EXISTS ${PICO_SDK_PATH}/pico_sdk_init.cmake)
    message(FATAL_ERROR "Set PICO_SDK_PATH to the Pico SDK. hal/rp2040/get-sdk.sh can get it.")
endif()
set(PICO_NO_PICOTOOL 1)      # tconsim_rp2040_firmware writes the .uf2
set(SKIP_PICO_CXX_OPTIONS 1) # a C program needs no C++ library
include(${PICO_SDK_PATH}/pico_sdk_init.cmake)

project(pico_gauge C CXX ASM)
pico_sdk_init()
include(${TCONSIM_PATH}/hal/rp2040/import.cmake)

set(gauge ${CMAKE_CURRENT_LIST_DIR}/../gauge)
add_executable(gauge board/board.c board/stepper.c ${gauge}/gauge.c ${gauge}/dial.c)
target_include_directories(gauge PRIVATE board)
set_source_files_properties(board/board.c board/stepper.c PROPERTIES
    COMPILE_OPTIONS "-Wall;-Wextra;-Wconversion")
target_link_libraries(gauge PRIVATE pico_stdlib hardware_vreg tconsim::tcon tconsim::hal_rp2040)
target_compile_definitions(gauge PRIVATE
    PICO_DEFAULT_UART_TX_PIN=28 PICO_DEFAULT_UART_RX_PIN=-1
    # These leave RAM for the frame buffers.
    PICO_TIME_DEFAULT_ALARM_POOL_DISABLED=1 PICO_PRINTF_SUPPORT_FLOAT=0 PICO_HEAP_SIZE=0)
tconsim_rp2040_panel(gauge panel.ini)
tconsim_rp2040_firmware(gauge)

enable_testing()
tconsim_add_rp2040_test(NAME gauge FIRMWARE gauge SCENARIO panel.ini PINS pins.ini ARGS --frames 6)
