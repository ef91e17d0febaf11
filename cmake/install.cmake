# What `cmake --install` and the .deb hold. The tool finds QEMU and the firmware by these relative
# paths, so they are fixed and only the prefix moves.
set(sources share/tconsim/src)
set(mode_755 OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

install(TARGETS tconsim DESTINATION bin)
install(TARGETS tcon hal_sequencer panel_model DESTINATION lib/tconsim)
install(DIRECTORY hal/include/ tcon/include/ panel-model/include/ DESTINATION include)
if(TCONSIM_WITH_QEMU)
    install(PROGRAMS ${PROJECT_BINARY_DIR}/libexec/tconsim/qemu-system-arm
        DESTINATION libexec/tconsim)
    install(DIRECTORY ${PROJECT_BINARY_DIR}/share/tconsim/keymaps DESTINATION share/tconsim)
endif()
if(TCONSIM_WITH_FIRMWARE)
    install(DIRECTORY ${PROJECT_BINARY_DIR}/share/tconsim/firmware DESTINATION share/tconsim)
endif()

install(FILES CMakeLists.txt DESTINATION ${sources})
install(FILES cmake/add-test.cmake cmake/controller.cmake cmake/cross.cmake
    cmake/toolchain-cortex-m7.cmake DESTINATION ${sources}/cmake)
install(DIRECTORY hal tcon platform DESTINATION ${sources} PATTERN *.sh PERMISSIONS ${mode_755})

include(CMakePackageConfigHelpers)
write_basic_package_version_file(tconsim-config-version.cmake
    COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(FILES cmake/tconsim-config.cmake ${PROJECT_BINARY_DIR}/tconsim-config-version.cmake
    DESTINATION share/cmake/tconsim)

add_custom_command(OUTPUT share/man/man1/tconsim.1
    COMMAND ${CMAKE_COMMAND} -E make_directory share/man/man1
    COMMAND ${PROJECT_SOURCE_DIR}/cmake/write-man-page.sh $<TARGET_FILE:tconsim>
            ${PROJECT_SOURCE_DIR}/docs/tconsim.1.in share/man/man1/tconsim.1
    DEPENDS tconsim cmake/write-man-page.sh docs/tconsim.1.in
    VERBATIM)
add_custom_target(man_page ALL DEPENDS share/man/man1/tconsim.1)
install(FILES ${PROJECT_BINARY_DIR}/share/man/man1/tconsim.1 DESTINATION share/man/man1)
install(FILES README.md CONTRIBUTING.md DESTINATION share/doc/tconsim OPTIONAL)
# With the sources beside them, the docs' paths lead to the same files as in a checkout.
install(DIRECTORY docs cli cmake examples hal panel-model platform qemu tcon tests
    DESTINATION share/doc/tconsim
    PATTERN build EXCLUDE PATTERN tconsim-out EXCLUDE PATTERN *.sh PERMISSIONS ${mode_755})
install(FILES LICENSE DESTINATION share/doc/tconsim)
# Again apart from the docs, which container images often leave out.
install(DIRECTORY examples DESTINATION share/tconsim
    PATTERN build EXCLUDE PATTERN tconsim-out EXCLUDE PATTERN *.sh PERMISSIONS ${mode_755})
install(FILES LICENSE DESTINATION share/doc/tconsim RENAME copyright)

set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The tconsim authors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "timing-controller firmware and an electrical LCD panel bench")
set(CPACK_PACKAGE_DESCRIPTION
    "Runs a display controller's firmware on QEMU against a circuit model of a
TFT-LCD panel, and shows and measures the picture on the glass.")
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS ${mode_755})
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_PRE_BUILD_SCRIPTS ${PROJECT_SOURCE_DIR}/cmake/package-depends.cmake)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
    "cmake, make, gcc-arm-none-eabi, libnewlib-arm-none-eabi, picolibc-arm-none-eabi")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gdb-multiarch, gtkwave, libdeflate-dev, ngspice, sigrok-cli")
include(CPack)
