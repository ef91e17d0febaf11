# The build for a microcontroller: ours, or that of a project which includes tconsim.
# These come first, so that the project's own flags win.
string(PREPEND CMAKE_C_FLAGS "-O2 -g ")
add_compile_options(-ffunction-sections -fdata-sections)
# With -flto, an archive then links even if `ar` has no plug-in to index it.
add_compile_options($<$<C_COMPILER_ID:GNU>:-ffat-lto-objects>)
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
    tconsim_add_firmware(tcon-gpio PORT board_port_gpio STATIC_RAM_BUDGET 40960 REPORT)
    tconsim_add_firmware(gauge SOURCES examples/gauge/gauge.c examples/gauge/dial.c)
    tconsim_add_firmware(bare-scan SOURCES examples/bare-scan/scan.c)
    if(TCONSIM_WITH_TESTS)
        set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${TCONSIM_HOST_BINARY_DIR}/tests/firmware)
        add_subdirectory(tests/firmware)
    endif()
endif()
