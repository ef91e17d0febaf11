# CPack runs this between installing and packing, to list the libraries that the .deb needs.
# Its own CPACK_DEBIAN_PACKAGE_SHLIBDEPS would start `file` on every source file among the docs.
set(root ${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX})
file(GLOB programs ${root}/bin/tconsim ${root}/libexec/tconsim/qemu-system-arm)
# dpkg-shlibdeps insists on this file, and needs nothing from it.
file(WRITE ${CPACK_TOPLEVEL_DIRECTORY}/debian/control "")
execute_process(COMMAND dpkg-shlibdeps --ignore-missing-info -O ${programs}
    WORKING_DIRECTORY ${CPACK_TOPLEVEL_DIRECTORY}
    OUTPUT_VARIABLE depends OUTPUT_STRIP_TRAILING_WHITESPACE
    COMMAND_ERROR_IS_FATAL ANY)
string(REPLACE "shlibs:Depends=" "" CPACK_DEBIAN_PACKAGE_DEPENDS "${depends}")
