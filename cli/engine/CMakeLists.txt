target_sources(cli_bench PRIVATE child.c host_engine.c host_memory.c job.c locate.c qemu_engine.c)
