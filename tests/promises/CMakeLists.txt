add_unit_test(promises.memory SOURCES memory_test.c LIBRARIES tcon hal_sequencer)
