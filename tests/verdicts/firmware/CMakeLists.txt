# Part of the cross build.
foreach(script stands moves scrolls_text blinks blinks_slowly tears tears_slowly races_scan dims
        sleeps sleeps_deeply)
    tconsim_add_firmware(gui-${script} SOURCES gui.c)
    target_compile_definitions(gui-${script} PRIVATE SCRIPT=${script} LOOP=SLEEPS)
endforeach()
foreach(script stands sleeps)
    tconsim_add_firmware(gui-${script}-spinning SOURCES gui.c)
    target_compile_definitions(gui-${script}-spinning PRIVATE SCRIPT=${script} LOOP=SPINS)
endforeach()
tconsim_add_firmware(gui-stands-polling SOURCES gui.c)
target_compile_definitions(gui-stands-polling PRIVATE SCRIPT=stands LOOP=POLLS)
