# For a Pico SDK project. Include it after pico_sdk_init(); docs/rp2040.md describes what it gives.
include_guard(GLOBAL)
file(REAL_PATH ${CMAKE_CURRENT_LIST_DIR}/../.. root)
include(${root}/cmake/add-test.cmake)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

if(NOT TARGET tconsim::tcon)
    add_subdirectory(${root}/hal tconsim/hal EXCLUDE_FROM_ALL)
    add_subdirectory(${root}/tcon tconsim/tcon EXCLUDE_FROM_ALL)
    add_library(tconsim::tcon ALIAS tcon)
    add_library(tconsim::hal_conformance ALIAS hal_conformance)
    # The scan has no cycles to spare in a debug build, and -O3 costs RAM.
    foreach(library tcon hal_conformance)
        target_compile_options(${library} PRIVATE -O2 -ffunction-sections -fdata-sections)
    endforeach()
endif()

# Like the SDK's libraries, it is compiled with each program that uses it.
add_library(hal_rp2040 INTERFACE)
add_library(tconsim::hal_rp2040 ALIAS hal_rp2040)
foreach(name alarm backlight bus_program player port shifter wiring)
    target_sources(hal_rp2040 INTERFACE ${CMAKE_CURRENT_LIST_DIR}/${name}.c)
endforeach()
target_compile_options(hal_rp2040 INTERFACE -O2)
target_include_directories(hal_rp2040 INTERFACE ${CMAKE_CURRENT_LIST_DIR}/include)
target_link_libraries(hal_rp2040 INTERFACE hal_headers
    hardware_clocks hardware_dma hardware_irq hardware_pio hardware_pwm hardware_timer)

# Makes a program run from RAM and without the boot ROM's functions, and writes its .uf2.
function(tconsim_rp2040_firmware target)
    # A miss in the flash's cache stalls the core, and the emulator would not show it.
    pico_set_binary_type(${target} copy_to_ram)
    foreach(part float double bit_ops mem_ops)
        cmake_language(CALL pico_set_${part}_implementation ${target} compiler)
    endforeach()
    target_compile_definitions(${target} PRIVATE
        PICO_RUNTIME_SKIP_INIT_BOOTROM_RESET=1 PICO_RUNTIME_SKIP_INIT_PER_CORE_BOOTROM_RESET=1)
    add_custom_command(TARGET ${target} POST_BUILD
        COMMAND ${CMAKE_OBJCOPY} -O binary $<TARGET_FILE:${target}> ${target}.bin
        COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/uf2.py
                ${PICO_PLATFORM} ${target}.bin ${target}.uf2
        BYPRODUCTS ${target}.bin ${target}.uf2
        VERBATIM)
endfunction()

# Compiles a scenario's configuration into a program, as panel_image[] and panel_image_bytes.
function(tconsim_rp2040_panel target scenario)
    cmake_path(ABSOLUTE_PATH scenario)
    _tconsim_find_tool(tool)
    add_custom_command(OUTPUT ${target}_panel.c
        COMMAND ${tool} export ${scenario} --out ${target}_panel.c --name panel_image
        DEPENDS ${scenario} $<TARGET_NAME_IF_EXISTS:tconsim_tool>
        VERBATIM)
    target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${target}_panel.c)
endfunction()

function(tconsim_add_rp2040_test)
    cmake_parse_arguments(PARSE_ARGV 0 arg "" "NAME;FIRMWARE;SCENARIO;PINS" "ARGS")
    if(NOT DEFINED arg_NAME OR NOT DEFINED arg_SCENARIO OR NOT DEFINED arg_PINS
       OR NOT TARGET "${arg_FIRMWARE}" OR DEFINED arg_UNPARSED_ARGUMENTS)
        message(FATAL_ERROR "usage: tconsim_add_rp2040_test(NAME name FIRMWARE target"
            " SCENARIO file PINS file [ARGS argument...])")
    endif()
    set(TCONSIM_RP2040_EMULATOR ${CMAKE_BINARY_DIR}/rp2040js CACHE PATH
        "Where npm installs the emulator")
    cmake_path(ABSOLUTE_PATH arg_SCENARIO)
    cmake_path(ABSOLUTE_PATH arg_PINS)
    _tconsim_find_tool(tool)
    add_test(NAME ${arg_NAME}
        COMMAND bash ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/emulator/judge.sh ${tool}
                ${TCONSIM_RP2040_EMULATOR} $<TARGET_FILE:${arg_FIRMWARE}> ${arg_SCENARIO}
                ${arg_PINS} ${CMAKE_CURRENT_BINARY_DIR}/tconsim-out/${arg_NAME} ${arg_ARGS})
    set_tests_properties(${arg_NAME} PROPERTIES LABELS "tconsim;rp2040")
endfunction()
