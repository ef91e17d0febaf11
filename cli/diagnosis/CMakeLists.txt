target_sources(cli_bench PRIVATE advice.c evidence.c findings.c rules.c trial.c)
