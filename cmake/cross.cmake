# The build for a microcontroller: ours, or that of a project which includes tconsim.
add_compile_options(-O2 -g -ffunction-sections -fdata-sections)
if(NOT PROJECT_IS_TOP_LEVEL)
    # That project may want tcon alone, for a CPU that the board's ports do not compile for.
    set_property(DIRECTORY PROPERTY EXCLUDE_FROM_ALL ON)
endif()
include(cmake/controller.cmake)
add_subdirectory(platform)

if(TCONSIM_HOST_BINARY_DIR)
    set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${TCONSIM_HOST_BINARY_DIR}/share/tconsim/firmware)
    foreach(libc newlib picolibc)
        tconsim_add_firmware(tcon-${libc} LIBC ${libc} STATIC_RAM_BUDGET 16384 REPORT)
    endforeach()
    if(TCONSIM_WITH_TESTS)
        set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${TCONSIM_HOST_BINARY_DIR}/tests/firmware)
        add_subdirectory(tests/firmware)
    endif()
endif()
