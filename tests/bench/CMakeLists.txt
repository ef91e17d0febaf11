add_executable(memory_pass memory_pass.c)
target_compile_definitions(memory_pass PRIVATE _GNU_SOURCE)
target_compile_options(memory_pass PRIVATE -O3)
