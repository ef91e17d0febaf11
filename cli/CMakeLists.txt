pkg_check_modules(GLIB REQUIRED IMPORTED_TARGET GLOBAL glib-2.0 gio-2.0)

add_library(cli_support STATIC support/error.c)
target_include_directories(cli_support PUBLIC . ${PROJECT_SOURCE_DIR}/panel-model/include)
target_compile_definitions(cli_support PUBLIC _GNU_SOURCE)
target_link_libraries(cli_support PUBLIC PkgConfig::GLIB m)

add_subdirectory(input)
