add_library(cli_sweep STATIC
    axis.c axis_values.c chart.c csv.c fingerprint.c job.c job_list.c plan.c plot.c runner.c
    store.c sweep.c table.c)
# Part of every stored fingerprint. With another value, older sweeps could not be resumed.
target_compile_definitions(cli_sweep PRIVATE TCONSIM_VERSION="0.1.0")
target_link_libraries(cli_sweep PUBLIC cli_bench)
