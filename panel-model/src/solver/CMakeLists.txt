target_sources(panel_model PRIVATE
    array.c readout.c
    circuit/accuracy.c circuit/constants.c circuit/range.c circuit/track.c
    observe/ledger.c observe/probes.c
    plan/amplifiers.c plan/choose.c plan/choose_stretch.c plan/drive.c plan/effects.c plan/epoch.c
    plan/gates.c plan/holds.c plan/motion.c plan/pushes.c plan/queue.c plan/ripple.c plan/sag.c
    plan/seats.c plan/spans.c plan/steps.c plan/stretches.c
    strips/strip.c strips/vector_paths.c strips/workers.c)

# The long loops wait on their own results less when GCC orders them before allocating registers.
set(scheduling "$<$<C_COMPILER_ID:GNU>:-fschedule-insns;-fsched-pressure>")

set(vector_paths portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    list(APPEND vector_paths avx2 avx512)
    set(avx2_options -mavx2)
    set(avx512_options -mavx512f -mavx512dq -mavx512bw -mavx512vl -mprefer-vector-width=512)
    if(TCONSIM_SANITIZE AND CMAKE_C_COMPILER_ID STREQUAL "GNU")
        # To catch a use after return, AddressSanitizer moves stack frames to where they are aligned
        # to 32 bytes only. GCC 14 still stores whole AVX-512 registers there, which crashes.
        list(APPEND avx512_options --param=asan-use-after-return=0)
    endif()
endif()

foreach(path IN LISTS vector_paths)
    add_library(panel_kernel_${path} OBJECT
        kernel/charge.c kernel/conduction.c kernel/crystal.c kernel/execute.c
        kernel/follower.c kernel/lag.c kernel/leakage.c kernel/light.c kernel/light_log.c
        kernel/lines.c kernel/rows.c kernel/settling.c kernel/step.c
        kernel/stencil.c kernel/tail.c kernel/taps.c kernel/targets.c)
    target_compile_definitions(panel_kernel_${path} PRIVATE KERNEL_PATH=${path})
    target_compile_options(panel_kernel_${path} PRIVATE "${scheduling}" ${${path}_options})
    target_link_libraries(panel_kernel_${path} PRIVATE panel_model_options)
    target_sources(panel_model PRIVATE $<TARGET_OBJECTS:panel_kernel_${path}>)
endforeach()
