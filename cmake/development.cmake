# Settings for work on tconsim itself, which a project that includes it does not want.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CROSSCOMPILING)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# `cmake --compile-no-warning-as-error` lifts this, for a compiler that knows newer warnings.
set(CMAKE_COMPILE_WARNING_AS_ERROR ON)

find_program(CCACHE ccache)
if(CCACHE AND NOT DEFINED CMAKE_C_COMPILER_LAUNCHER)
    set(CMAKE_C_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CCACHE})
endif()
