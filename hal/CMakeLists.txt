add_library(hal_headers INTERFACE)
target_include_directories(hal_headers INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)

add_library(hal_sequencer STATIC sequencer/sequencer.c)
target_link_libraries(hal_sequencer PUBLIC hal_headers)
if(NOT CMAKE_CROSSCOMPILING)
    target_compile_definitions(hal_sequencer PRIVATE HAL_HOST_BUS)
endif()

add_library(hal_gpio STATIC gpio/player.c gpio/port.c gpio/queue.c gpio/shifter.c
    gpio/wide_bus.c gpio/wires.c)
add_library(hal_conformance STATIC conformance/clock_rules.c conformance/panel_rules.c
    conformance/queue_rules.c conformance/run.c conformance/suite.c conformance/video_rules.c)
foreach(library hal_gpio hal_conformance)
    target_compile_options(${library} PRIVATE -ffreestanding)
    target_link_libraries(${library} PUBLIC hal_headers)
    set_target_properties(${library} PROPERTIES EXCLUDE_FROM_ALL ON)
endforeach()
