# find_package(tconsim). This file is installed in PREFIX/share/cmake/tconsim.
if(TARGET tconsim::tconsim)
    return()
endif()

function(_tconsim_import_library name prefix)
    add_library(tconsim::${name} STATIC IMPORTED GLOBAL)
    set_target_properties(tconsim::${name} PROPERTIES
        IMPORTED_LOCATION ${prefix}/lib/tconsim/lib${name}.a
        INTERFACE_LINK_LIBRARIES "tconsim::hal;${ARGN}")
endfunction()

function(_tconsim_import)
    file(REAL_PATH ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../../.. prefix)
    add_executable(tconsim::tconsim IMPORTED GLOBAL)
    set_target_properties(tconsim::tconsim PROPERTIES IMPORTED_LOCATION ${prefix}/bin/tconsim)

    # A cross build compiles the sources with its own compiler and flags.
    if(CMAKE_CROSSCOMPILING)
        add_subdirectory(${prefix}/share/tconsim/src ${CMAKE_BINARY_DIR}/tconsim EXCLUDE_FROM_ALL)
        return()
    endif()
    add_library(tconsim::hal INTERFACE IMPORTED GLOBAL)
    target_include_directories(tconsim::hal INTERFACE ${prefix}/include)
    _tconsim_import_library(tcon ${prefix})
    _tconsim_import_library(hal_sequencer ${prefix})
    _tconsim_import_library(panel_model ${prefix} deflate m pthread)
    include(${prefix}/share/tconsim/src/cmake/add-test.cmake)
endfunction()

_tconsim_import()
