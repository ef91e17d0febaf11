# Links NAME.elf for tcon-board. docs/own-firmware.md describes the arguments.
function(tconsim_add_firmware name)
    cmake_parse_arguments(PARSE_ARGV 1 arg
        "REPORT" "LIBC;PORT;STATIC_RAM_BUDGET" "SOURCES;LIBRARIES;WRAP")
    if(arg_UNPARSED_ARGUMENTS)
        message(FATAL_ERROR "tconsim_add_firmware(${name}): what is '${arg_UNPARSED_ARGUMENTS}'?")
    endif()
    if(NOT arg_LIBC)
        set(arg_LIBC picolibc)
    elseif(NOT arg_LIBC MATCHES "^(newlib|picolibc)$")
        message(FATAL_ERROR
            "tconsim_add_firmware(${name}): LIBC is newlib or picolibc, not '${arg_LIBC}'")
    endif()
    if(NOT arg_PORT)
        set(arg_PORT board_port_sequencer)
    endif()
    get_property(languages GLOBAL PROPERTY ENABLED_LANGUAGES)
    if(arg_SOURCES MATCHES "\\.(cc|cpp|cxx)(;|$)" AND NOT "CXX" IN_LIST languages)
        # CMake would leave those sources out, and the stock main() would run in their place.
        message(FATAL_ERROR "tconsim_add_firmware(${name}) has C++ sources: add CXX to project()")
    endif()

    add_executable(${name} ${arg_SOURCES})
    set_target_properties(${name} PROPERTIES SUFFIX .elf LINKER_LANGUAGE C)
    target_link_libraries(${name} PRIVATE
        board_${arg_LIBC} board_main_${arg_LIBC} ${arg_LIBRARIES} tcon ${arg_PORT}
        board_cxx_${arg_LIBC})
    target_compile_options(${name} PRIVATE
        "$<$<COMPILE_LANGUAGE:CXX>:-fno-exceptions;-fno-rtti;-fno-threadsafe-statics>")
    foreach(symbol IN LISTS arg_WRAP)
        target_link_options(${name} PRIVATE LINKER:--wrap=${symbol})
    endforeach()
    if(DEFINED arg_STATIC_RAM_BUDGET)
        # The script sees only what is defined before it, and these options come first.
        target_link_options(${name} PRIVATE
            LINKER:--defsym=board_static_ram_budget=${arg_STATIC_RAM_BUDGET})
    endif()
    if(arg_REPORT)
        add_custom_command(TARGET ${name} POST_BUILD
            COMMAND ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/footprint.sh
                    ${CMAKE_OBJDUMP} $<TARGET_FILE:${name}>
            VERBATIM)
    endif()
endfunction()
