find_package(Threads REQUIRED)
pkg_check_modules(DEFLATE REQUIRED IMPORTED_TARGET GLOBAL libdeflate)

# Without contraction, every instruction set rounds alike.
add_library(panel_model_options INTERFACE)
target_include_directories(panel_model_options INTERFACE include src)
target_compile_definitions(panel_model_options INTERFACE _GNU_SOURCE)
target_compile_options(panel_model_options INTERFACE
    -O3 -fopenmp-simd -ffp-contract=off -fno-math-errno -fno-trapping-math)
target_link_libraries(panel_model_options INTERFACE hal_headers)

# The long loops wait on their own results less when GCC orders them before allocating registers.
set(scheduling "$<$<C_COMPILER_ID:GNU>:-fschedule-insns;-fsched-pressure>")

set(vector_paths portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    list(APPEND vector_paths avx2 avx512)
    target_compile_options(panel_model_options INTERFACE -mprfchw)
    set(avx2_options -mavx2)
    set(avx512_options -mavx512f -mavx512dq -mavx512bw -mavx512vl -mprefer-vector-width=512)
    if(TCONSIM_SANITIZE AND CMAKE_C_COMPILER_ID STREQUAL "GNU")
        # To catch a use after return, AddressSanitizer moves stack frames to where they are aligned
        # to 32 bytes only. GCC 14 still stores whole AVX-512 registers there, which crashes.
        list(APPEND avx512_options --param=asan-use-after-return=0)
    endif()
endif()

add_library(panel_model STATIC
    src/array/amplifiers.c src/array/array.c src/array/constants.c src/array/gates.c
    src/array/holds.c src/array/ledger.c src/array/pacing.c src/array/probes.c src/array/queue.c
    src/array/range.c src/array/readout.c src/array/ripple.c src/array/sag.c src/array/spans.c
    src/array/stepping.c src/array/strip.c src/array/track.c src/array/vector_paths.c
    src/array/workers.c
    src/video/card.c src/video/patterns.c src/video/pictures.c src/video/source.c
    src/job_files.c src/optics.c src/ratings.c src/spot.c src/timing.c)
add_subdirectory(src/board)
add_subdirectory(src/drivers)
add_subdirectory(src/meter)
target_include_directories(panel_model PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(panel_model
    PUBLIC hal_headers
    PRIVATE $<BUILD_INTERFACE:panel_model_options> PkgConfig::DEFLATE Threads::Threads m)

foreach(path IN LISTS vector_paths)
    add_library(panel_kernel_${path} OBJECT
        src/kernel/charge.c src/kernel/conduction.c src/kernel/crystal.c src/kernel/execute.c
        src/kernel/follower.c src/kernel/leakage.c src/kernel/light.c src/kernel/light_log.c
        src/kernel/lines.c src/kernel/rows.c src/kernel/settling.c src/kernel/step.c
        src/kernel/taps.c)
    target_compile_definitions(panel_kernel_${path} PRIVATE KERNEL_PATH=${path})
    target_compile_options(panel_kernel_${path} PRIVATE "${scheduling}" ${${path}_options})
    target_link_libraries(panel_kernel_${path} PRIVATE panel_model_options)
    target_sources(panel_model PRIVATE $<TARGET_OBJECTS:panel_kernel_${path}>)
endforeach()
