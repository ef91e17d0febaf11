cmake_minimum_required(VERSION 3.25)
project(tconsim VERSION 0.2.0 LANGUAGES C)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
add_compile_options(-Wall -Wextra -Wconversion)
if(PROJECT_IS_TOP_LEVEL)
    include(cmake/development.cmake)
endif()

# The host build runs this file a second time, with a cross compiler, to make the firmware.
if(CMAKE_CROSSCOMPILING)
    include(cmake/cross.cmake)
else()
    include(cmake/host.cmake)
endif()
include(cmake/add-test.cmake)
