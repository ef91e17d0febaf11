add_library(tcon STATIC
    src/backlight.c
    src/config_check.c src/config_image.c src/config_load.c src/demux_order.c src/frames.c
    src/input.c src/inversion_guard.c src/levels.c src/line_program.c src/log.c
    src/overdrive.c src/pixel_path.c
    src/polarity.c src/power.c src/retrace.c src/row_sources.c src/rows.c src/run.c
    src/vcom_trim.c)
target_include_directories(tcon PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_options(tcon PRIVATE -ffreestanding)
target_link_libraries(tcon PUBLIC hal_headers)
