# SPDX-License-Identifier: GPL-2.0-or-later
enable_language(ASM)

set(TCONSIM_QEMU_SOURCE "$ENV{TCONSIM_QEMU_SOURCE}" CACHE PATH
    "QEMU 7.2 or 10.0 as a tree or a tarball; empty to download one")
set(TCONSIM_CACHE_DIR "$ENV{TCONSIM_CACHE_DIR}" CACHE PATH
    "Folder that keeps the download for other checkouts; empty for the build folder")
set(TCONSIM_QEMU_WORK_DIR "" CACHE PATH "Folder to build QEMU in; empty for the build folder")

set(work ${CMAKE_CURRENT_BINARY_DIR}/work)
if(TCONSIM_QEMU_WORK_DIR)
    set(work ${TCONSIM_QEMU_WORK_DIR}/tconsim-qemu)
elseif(work MATCHES "[ :]")
    # QEMU's configure refuses such a path.
    string(MD5 build_id ${work})
    set(work $ENV{HOME}/.cache/tconsim/qemu-${build_id})
endif()
set(downloads ${CMAKE_CURRENT_BINARY_DIR}/download)
if(TCONSIM_CACHE_DIR)
    set(downloads ${TCONSIM_CACHE_DIR}/qemu)
endif()
set(recipe ${CMAKE_CURRENT_SOURCE_DIR}/recipe)
set(qemu ${PROJECT_BINARY_DIR}/libexec/tconsim/qemu-system-arm)
set(keymaps ${PROJECT_BINARY_DIR}/share/tconsim/keymaps)

add_custom_command(OUTPUT default.job
    COMMAND tconsim export --job default.job.new
    COMMAND ${CMAKE_COMMAND} -E copy_if_different default.job.new default.job
    DEPENDS tconsim
    COMMENT "Exporting tcon-board's default job"
    VERBATIM)
add_library(default_job STATIC default-job.S ${CMAKE_CURRENT_BINARY_DIR}/default.job)
target_compile_options(default_job PRIVATE -Wa,-I${CMAKE_CURRENT_BINARY_DIR})
set_source_files_properties(default-job.S PROPERTIES
    OBJECT_DEPENDS ${CMAKE_CURRENT_BINARY_DIR}/default.job)

file(CONFIGURE OUTPUT source-choice CONTENT "${TCONSIM_QEMU_SOURCE}")
file(GLOB board CONFIGURE_DEPENDS hw/*)
add_custom_command(OUTPUT ${work}/configured
    COMMAND ${CMAKE_COMMAND} -E rm -f ${work}/configured
    COMMAND ${recipe}/unpack.sh ${work} ${downloads} ${TCONSIM_QEMU_SOURCE}
    COMMAND ${CMAKE_COMMAND} -E copy_directory ${CMAKE_CURRENT_SOURCE_DIR}/hw ${work}/src/hw/tcon
    COMMAND ${recipe}/configure.sh ${work} ${CMAKE_C_COMPILER}
    COMMAND ${CMAKE_COMMAND} -E touch ${work}/configured
    DEPENDS recipe/unpack.sh recipe/configure.sh recipe/cc.sh
            ${CMAKE_CURRENT_BINARY_DIR}/source-choice
    COMMENT "Unpacking and configuring QEMU"
    USES_TERMINAL VERBATIM)
# These steps keep only one core busy. As a target of their own, they run beside the tool's build.
add_custom_target(qemu_configured DEPENDS ${work}/configured)

file(GLOB headers CONFIGURE_DEPENDS
    ${PROJECT_SOURCE_DIR}/hal/include/tconsim/*.h
    ${PROJECT_SOURCE_DIR}/panel-model/include/tconsim/*.h)
add_custom_command(OUTPUT ${qemu}
    COMMAND ${CMAKE_COMMAND} -E copy_if_different ${headers} ${work}/src/tconsim
    COMMAND ${CMAKE_COMMAND} -E copy_if_different
            ${board} $<TARGET_FILE:panel_model> $<TARGET_FILE:default_job> ${work}/src/hw/tcon
    COMMAND ${recipe}/compile.sh ${work}
    # VNC does not start without its default keyboard layout.
    COMMAND install -D -m 644 ${work}/src/pc-bios/keymaps/en-us ${keymaps}/en-us
    COMMAND install -D ${work}/obj/qemu-system-arm ${qemu}
    COMMAND ln -sf ../libexec/tconsim/qemu-system-arm ${PROJECT_BINARY_DIR}/bin
    COMMAND ln -sf ${work}/obj/compile_commands.json ${CMAKE_CURRENT_BINARY_DIR}
    DEPENDS ${work}/configured ${board} ${headers} panel_model default_job
    COMMENT "Building QEMU"
    USES_TERMINAL VERBATIM)
add_custom_target(qemu ALL DEPENDS ${qemu})
add_dependencies(qemu qemu_configured)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
