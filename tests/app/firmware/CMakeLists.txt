# Part of the cross build.
foreach(script presents draws_in_view sleeps sleeps_for_good changes_refresh dims turns retunes
        refuses at_random)
    tconsim_add_firmware(app-${script} SOURCES rig.c scripts.c WRAP hal_sleep_until)
    target_compile_definitions(app-${script} PRIVATE SCRIPT=${script})
endforeach()

set(gauge ${PROJECT_SOURCE_DIR}/examples/gauge)
tconsim_add_firmware(gauge-task SOURCES ${gauge}/gauge.c ${gauge}/dial.c switcher.c
    WRAP main hal_sleep_until)
tconsim_add_firmware(gauge-gpio SOURCES ${gauge}/gauge.c ${gauge}/dial.c PORT board_port_gpio)

enable_language(CXX)
foreach(name gauge dial)
    configure_file(${gauge}/${name}.c ${name}.cpp COPYONLY)
endforeach()
tconsim_add_firmware(gauge-cxx
    SOURCES ${CMAKE_CURRENT_BINARY_DIR}/gauge.cpp ${CMAKE_CURRENT_BINARY_DIR}/dial.cpp)
target_include_directories(gauge-cxx PRIVATE ${gauge})
target_compile_options(gauge-cxx PRIVATE -O2 -std=c++11 -Wpedantic)
