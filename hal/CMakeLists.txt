add_library(hal_headers INTERFACE)
target_include_directories(hal_headers INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)

add_library(hal_sequencer STATIC sequencer/sequencer.c)
target_link_libraries(hal_sequencer PUBLIC hal_headers)
if(NOT CMAKE_CROSSCOMPILING)
    target_compile_definitions(hal_sequencer PRIVATE HAL_HOST_BUS)
endif()
