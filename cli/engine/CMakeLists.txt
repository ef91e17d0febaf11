pkg_check_modules(DW REQUIRED IMPORTED_TARGET GLOBAL libdw)
target_sources(cli_bench PRIVATE
    child.c crash.c host_engine.c host_memory.c job.c locate.c qemu_engine.c)
target_link_libraries(cli_bench PRIVATE PkgConfig::DW)
