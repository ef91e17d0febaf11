target_sources(panel_model PRIVATE
    gate_driver.c glass_watch.c gray_scale.c module.c monitor.c settling.c source_driver.c
    supplies.c burst.c clock_watch.c ratings.c oscillator_trace.c)
