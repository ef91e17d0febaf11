# The build for this machine: the tool and its libraries, QEMU, and the firmware as a sub-build.
include(CMakeDependentOption)
option(TCONSIM_SANITIZE "Build the host parts alone, with AddressSanitizer and UBSan" OFF)
cmake_dependent_option(TCONSIM_WITH_QEMU "Build QEMU with tcon-board" ON "NOT TCONSIM_SANITIZE" OFF)
cmake_dependent_option(TCONSIM_WITH_FIRMWARE "Cross-compile the firmware" ON
    "NOT TCONSIM_SANITIZE" OFF)
option(TCONSIM_WITH_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})

set(CMAKE_POSITION_INDEPENDENT_CODE ON)
if(TCONSIM_SANITIZE)
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
        -fno-omit-frame-pointer -g1 -O1)
    add_link_options(-fsanitize=address,undefined)
endif()

find_package(PkgConfig REQUIRED)
include(cmake/controller.cmake)
add_subdirectory(panel-model)
add_subdirectory(cli)
add_library(tconsim::panel_model ALIAS panel_model)
add_executable(tconsim::tconsim ALIAS tconsim)
# The build folder is laid out like an installation, so the tool finds its parts in both.
set_target_properties(tconsim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

if(TCONSIM_WITH_FIRMWARE)
    find_program(TCONSIM_ARM_GCC arm-none-eabi-gcc)
    if(NOT TCONSIM_ARM_GCC)
        message(FATAL_ERROR "arm-none-eabi-gcc is missing. Run ./dev build, or configure with "
            "-DTCONSIM_WITH_FIRMWARE=OFF -DTCONSIM_WITH_QEMU=OFF for the host engine alone.")
    endif()
    include(ExternalProject)
    ExternalProject_Add(firmware
        SOURCE_DIR ${PROJECT_SOURCE_DIR}
        PREFIX firmware-steps
        BINARY_DIR firmware
        CMAKE_ARGS --toolchain ${PROJECT_SOURCE_DIR}/cmake/toolchain-cortex-m7.cmake
                   -DTCONSIM_HOST_BINARY_DIR=${PROJECT_BINARY_DIR}
                   -DTCONSIM_WITH_TESTS=${TCONSIM_WITH_TESTS}
        BUILD_ALWAYS ON
        INSTALL_COMMAND "")
endif()
if(TCONSIM_WITH_QEMU)
    add_subdirectory(qemu)
endif()
if(TCONSIM_WITH_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
if(PROJECT_IS_TOP_LEVEL)
    include(cmake/install.cmake)
endif()
