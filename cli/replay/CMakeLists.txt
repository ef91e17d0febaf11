add_library(cli_replay STATIC capture.c channels.c check.c csv_clock.c csv_headings.c csv_reader.c
    draw.c fit.c lines.c pin_map.c recorder.c scans.c stand.c vcd_reader.c)
target_link_libraries(cli_replay PUBLIC cli_bench PRIVATE ${CSV_LIBRARY})
