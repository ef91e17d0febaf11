# The parts that every build has, under the names that other projects use.
add_subdirectory(hal)
add_subdirectory(tcon)
add_library(tconsim::hal ALIAS hal_headers)
add_library(tconsim::hal_sequencer ALIAS hal_sequencer)
add_library(tconsim::hal_gpio ALIAS hal_gpio)
add_library(tconsim::hal_conformance ALIAS hal_conformance)
add_library(tconsim::tcon ALIAS tcon)
