find_package(Threads REQUIRED)
pkg_check_modules(DEFLATE REQUIRED IMPORTED_TARGET GLOBAL libdeflate)

# Without contraction, every instruction set rounds alike.
add_library(panel_model_options INTERFACE)
target_include_directories(panel_model_options INTERFACE include src)
target_compile_definitions(panel_model_options INTERFACE _GNU_SOURCE)
target_compile_options(panel_model_options INTERFACE
    -O3 -fopenmp-simd -ffp-contract=off -fno-math-errno -fno-trapping-math)
target_link_libraries(panel_model_options INTERFACE hal_headers)

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    target_compile_options(panel_model_options INTERFACE -mprfchw)
endif()

add_library(panel_model STATIC
    src/video/card.c src/video/patterns.c src/video/pictures.c src/video/source.c
    src/job_files.c src/optics.c src/ratings.c src/spot.c src/timing.c)
add_subdirectory(src/board)
add_subdirectory(src/drivers)
add_subdirectory(src/meter)
add_subdirectory(src/solver)
target_include_directories(panel_model PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(panel_model
    PUBLIC hal_headers
    PRIVATE $<BUILD_INTERFACE:panel_model_options> PkgConfig::DEFLATE Threads::Threads m)
