pkg_check_modules(INIH REQUIRED IMPORTED_TARGET GLOBAL inih)
pkg_check_modules(PIXBUF REQUIRED IMPORTED_TARGET GLOBAL gdk-pixbuf-2.0)
pkg_check_modules(XCVT REQUIRED IMPORTED_TARGET GLOBAL libxcvt)
find_library(CSV_LIBRARY csv REQUIRED)

add_library(cli_input STATIC
    c_expression.c c_macros.c c_preprocessor.c curve_file.c cvt.c device_tree.c dts.c dts_cells.c edid.c
    edid_dump.c image.c image_format.c image_list.c ini.c mode_text.c modes.c quantity.c sheet.c
    text.c)
target_link_libraries(cli_input
    PUBLIC cli_support
    PRIVATE PkgConfig::INIH PkgConfig::PIXBUF PkgConfig::XCVT ${CSV_LIBRARY})
