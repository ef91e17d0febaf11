pkg_check_modules(GLIB REQUIRED IMPORTED_TARGET GLOBAL glib-2.0 gio-2.0)

add_library(cli_support STATIC support/error.c support/files.c support/interrupt.c
    support/nearest.c)
target_include_directories(cli_support PUBLIC . ${PROJECT_SOURCE_DIR}/panel-model/include)
target_compile_definitions(cli_support PUBLIC _GNU_SOURCE)
target_link_libraries(cli_support PUBLIC PkgConfig::GLIB m)

add_subdirectory(input)

pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET GLOBAL jansson)
pkg_check_modules(PNG REQUIRED IMPORTED_TARGET GLOBAL libpng)
include(embed.cmake)
embed_texts(presets.inc presets/*.ini)
embed_texts(parts.inc parts/*.ini)
embed_texts(assets.inc report/assets/*)

# Everything between the user's files and the result files.
add_library(cli_bench STATIC
    calibrate/exposure.c calibrate/gamma.c calibrate/overdrive.c
    compare/picture.c compare/runs.c compare/saved_picture.c
    report/axis.c report/html.c report/luminance_chart.c report/report.c report/timing_chart.c
    results/csv.c results/error_map.c results/kept_frames.c results/lettering.c results/manifest.c
    results/metrics.c results/output.c results/png_writer.c results/results.c results/summary.c
    results/probes.c results/vcd.c results/verdict.c results/wires.c
    spice/capture.c spice/cell.c spice/drive.c spice/netlist.c spice/signal.c)
target_include_directories(cli_bench PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(cli_bench PUBLIC cli_input PkgConfig::JANSSON PRIVATE PkgConfig::PNG)

add_subdirectory(diagnosis)
add_subdirectory(engine)
add_subdirectory(scenario)
add_subdirectory(replay)
add_subdirectory(sweep)

target_link_libraries(cli_bench PUBLIC tcon hal_sequencer panel_model)

add_executable(tconsim main.c
    commands/calibrate.c commands/compare.c commands/derive.c commands/sweep.c
    commands/export.c commands/init.c commands/lists.c commands/options.c commands/run.c
    commands/recording.c commands/replay.c commands/spice.c commands/timing.c)
target_compile_definitions(tconsim PRIVATE TCONSIM_VERSION="${PROJECT_VERSION}")
target_link_libraries(tconsim PRIVATE cli_replay cli_sweep cli_bench)
