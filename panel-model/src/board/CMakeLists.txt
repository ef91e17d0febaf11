target_sources(panel_model PRIVATE
    cpu_load.c events.c lifecycle.c registers.c sequencer.c video_dma.c watchdog.c
    ../video/intents.c)
