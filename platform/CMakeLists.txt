# The linker script takes its addresses from the register map.
set(register_map ${CMAKE_CURRENT_SOURCE_DIR}/../hal/include/tconsim/registers.h)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${register_map})
file(STRINGS ${register_map} definitions REGEX "^#define TCON_[A-Z]+_(BASE|BYTES) ")
foreach(definition IN LISTS definitions)
    string(REGEX MATCH "(TCON_[A-Z_]+) (0x[0-9a-f]+)" _ "${definition}")
    set(${CMAKE_MATCH_1} ${CMAKE_MATCH_2})
endforeach()

# The budget is for code that is optimised as a product's is: -O2 or -Os.
string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
get_directory_property(options COMPILE_OPTIONS)
list(JOIN options " " options)
string(REGEX MATCHALL " -O[0-9a-z]*"
    levels " ${CMAKE_C_FLAGS} ${CMAKE_C_FLAGS_${build_type}} ${options}")
list(POP_BACK levels level)
set(tcon_flash_budget 32K)
if(NOT level MATCHES "-O[2sz]$")
    set(tcon_flash_budget "LENGTH(flash)")
endif()
configure_file(tcon-board.ld.in tcon-board.ld @ONLY)

# The C library and the vector table refer to this code in ways that link-time optimisation misses.
add_compile_options(-fno-lto)

add_library(board_headers INTERFACE)
target_include_directories(board_headers INTERFACE include)
target_link_libraries(board_headers INTERFACE hal_headers)

# A port for the board is a library that defines board_open_hal() and the HAL's functions.
add_library(board_port_sequencer STATIC EXCLUDE_FROM_ALL port_sequencer.c)
target_link_libraries(board_port_sequencer PUBLIC board_headers hal_sequencer)
add_library(board_port_gpio STATIC EXCLUDE_FROM_ALL port_gpio.c)
target_link_libraries(board_port_gpio PUBLIC board_headers hal_gpio)

# Among a firmware's LIBRARIES, this makes it run the conformance suite on its PORT.
add_library(board_conformance OBJECT EXCLUDE_FROM_ALL conformance_main.c)
target_compile_options(board_conformance PRIVATE -ffreestanding)
target_link_libraries(board_conformance PUBLIC board_headers hal_conformance tcon)

function(add_board_libraries libc specs)
    set(script ${CMAKE_CURRENT_BINARY_DIR}/tcon-board.ld)
    add_library(board_${libc} OBJECT EXCLUDE_FROM_ALL
        exit.c memory.c startup.c vectors.c ${libc}.c)
    target_link_libraries(board_${libc} PUBLIC board_headers)
    target_compile_options(board_${libc} PUBLIC --specs=${specs})
    target_link_options(board_${libc} INTERFACE
        --specs=${specs} -nostartfiles -T${script} LINKER:--gc-sections)
    set_target_properties(board_${libc} PROPERTIES INTERFACE_LINK_DEPENDS ${script})

    # In an archive, so that a firmware with a main() of its own leaves this one out.
    add_library(board_main_${libc} STATIC EXCLUDE_FROM_ALL main.c)
    target_link_libraries(board_main_${libc} PRIVATE board_headers tcon)
    target_compile_options(board_main_${libc} PRIVATE --specs=${specs})

    # In an archive too, and linked last, so that a C++ standard library comes first if there is one.
    add_library(board_cxx_${libc} STATIC EXCLUDE_FROM_ALL cxx_runtime.c)
    target_compile_options(board_cxx_${libc} PRIVATE --specs=${specs})
endfunction()

add_board_libraries(newlib nano.specs)
add_board_libraries(picolibc picolibc.specs)

include(add-firmware.cmake)
