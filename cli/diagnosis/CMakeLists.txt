target_sources(cli_bench PRIVATE advice.c evidence.c findings.c rules.c run_rules.c trial.c)
