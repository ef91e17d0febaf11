add_library(tcon STATIC
    src/backlight.c src/config_check.c src/config_image.c src/config_load.c src/controller.c
    src/demux_order.c src/frame_plan.c src/gate_dip.c src/input_loss.c src/inversion_guard.c
    src/levels.c src/line_builder.c src/line_queue.c src/log.c src/oscillating_gray.c
    src/overdrive.c src/pixel_path.c src/polarity.c src/power.c src/precharge.c
    src/requests.c src/retrace_drive.c src/row_maker.c src/row_sources.c src/scan.c
    src/driver_check.c src/settings.c src/source_bus.c src/vcom_trim.c src/video_lock.c
    src/demux_even.c src/sweeps.c)
target_include_directories(tcon PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_options(tcon PRIVATE -ffreestanding)
# These do next to nothing during a scan, and some ports keep all code in RAM.
set_source_files_properties(
    src/config_check.c src/config_image.c src/demux_even.c src/demux_order.c src/driver_check.c
    src/levels.c src/polarity.c src/power.c src/requests.c src/vcom_trim.c
    PROPERTIES COMPILE_OPTIONS $<$<BOOL:${CMAKE_CROSSCOMPILING}>:-Os>)
target_link_libraries(tcon PUBLIC hal_headers)
