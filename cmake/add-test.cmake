# tconsim_add_test(), for projects that use tconsim. docs/own-firmware.md describes the arguments.

# A cross build that fetched tconsim has no tool: it takes an installed one, or builds one.
function(_tconsim_find_tool result)
    if(TARGET tconsim::tconsim AND NOT TCONSIM_EXECUTABLE)
        set(${result} $<TARGET_FILE:tconsim::tconsim> PARENT_SCOPE)
        return()
    endif()
    find_program(TCONSIM_EXECUTABLE tconsim NO_CMAKE_FIND_ROOT_PATH DOC "The tconsim tool")
    if(TCONSIM_EXECUTABLE)
        set(${result} ${TCONSIM_EXECUTABLE} PARENT_SCOPE)
        return()
    endif()

    set(folder ${CMAKE_BINARY_DIR}/tconsim-tool)
    if(NOT TARGET tconsim_tool)
        message(STATUS "tconsim is not installed, so this build makes it, and its QEMU")
        include(ExternalProject)
        ExternalProject_Add(tconsim_tool
            SOURCE_DIR ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/..
            BINARY_DIR ${folder}
            CMAKE_ARGS -DCMAKE_TOOLCHAIN_FILE= -DTCONSIM_WITH_TESTS=OFF
                       --compile-no-warning-as-error
            BUILD_ALWAYS ON
            USES_TERMINAL_BUILD ON
            INSTALL_COMMAND "")
    endif()
    set(${result} ${folder}/bin/tconsim PARENT_SCOPE)
endfunction()

function(tconsim_add_test)
    cmake_parse_arguments(PARSE_ARGV 0 arg "" "NAME;SCENARIO;FIRMWARE;PRESET" "SET;ARGS")
    # Compared as text, since CMake takes names such as "off" and "no" for false.
    if("${arg_NAME}" STREQUAL "" OR "${arg_SCENARIO}" STREQUAL ""
       OR DEFINED arg_UNPARSED_ARGUMENTS OR DEFINED arg_KEYWORDS_MISSING_VALUES)
        message(FATAL_ERROR "usage: tconsim_add_test(NAME name SCENARIO file [FIRMWARE target|file]"
            " [PRESET name] [SET section.key=value...] [ARGS argument...])")
    endif()

    cmake_path(ABSOLUTE_PATH arg_SCENARIO)
    set(options --out ${CMAKE_CURRENT_BINARY_DIR}/tconsim-out/${arg_NAME})
    if(TARGET "${arg_FIRMWARE}")
        list(APPEND options --firmware $<TARGET_FILE:${arg_FIRMWARE}>)
    elseif(NOT "${arg_FIRMWARE}" STREQUAL "")
        if(NOT arg_FIRMWARE MATCHES "^\\$<")
            cmake_path(ABSOLUTE_PATH arg_FIRMWARE)
        endif()
        list(APPEND options --firmware ${arg_FIRMWARE})
    endif()
    if(NOT "${arg_PRESET}" STREQUAL "")
        list(APPEND options --preset ${arg_PRESET})
    endif()
    foreach(setting IN LISTS arg_SET)
        list(APPEND options --set ${setting})
    endforeach()

    _tconsim_find_tool(tool)
    add_test(NAME ${arg_NAME} COMMAND ${tool} run ${arg_SCENARIO} ${options} ${arg_ARGS})
    set_tests_properties(${arg_NAME} PROPERTIES LABELS tconsim)
endfunction()

if(NOT CMAKE_CROSSCOMPILING)
    function(tconsim_add_firmware name)
        message(FATAL_ERROR "tconsim_add_firmware(${name}) needs a cross compiler. Configure an "
            "empty build folder with "
            "--toolchain ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/toolchain-cortex-m7.cmake")
    endfunction()
endif()
