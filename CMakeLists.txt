cmake_minimum_required(VERSION 3.25)
project(Driftmap VERSION 0.4.0 LANGUAGES C CXX)

option(DRIFTMAP_APP "Build the program and its tests. Without it there is only the library, which needs no Qt" ON)
option(DRIFTMAP_CHARTS "Show the curves, which need Qt Charts" ON)
option(DRIFTMAP_WERROR "Treat warnings as errors" OFF)
set(DRIFTMAP_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined. With Clang, add fuzzer-no-link for tests/fuzz")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

set(CMAKE_COMPILE_WARNING_AS_ERROR ${DRIFTMAP_WERROR})
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

include(packaging/compilers.cmake)

if(DRIFTMAP_SANITIZE)
    set(CMAKE_CXX_FLAGS_RELEASE "-Og -g1")
    add_compile_options(-fsanitize=${DRIFTMAP_SANITIZE} -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
    add_link_options(-fsanitize=${DRIFTMAP_SANITIZE})
    # Under GCC these checks on every pointer triple the time to compile, and ASan catches the harm that they would.
    add_compile_options($<$<CXX_COMPILER_ID:GNU>:-fno-sanitize=null,alignment,vptr,object-size,pointer-overflow>)
    add_compile_options($<$<CXX_COMPILER_ID:GNU>:-fno-sanitize-address-use-after-scope>)
endif()

include(GNUInstallDirs)
include(packaging/libraries.cmake)
if(DRIFTMAP_APP)
    find_package(Qt6 6.4 REQUIRED COMPONENTS Network Widgets Svg Test)
endif()
add_subdirectory(engine)
if(SKBUILD)
    add_subdirectory(python)
    return()
endif()
add_subdirectory(packaging/library)
if(NOT DRIFTMAP_APP)
    return()
endif()

add_subdirectory(ui)
add_subdirectory(app)
if(NOT CMAKE_CROSSCOMPILING) # it runs the program, for the man page
    add_subdirectory(packaging)
endif()

include(CTest)
if(BUILD_TESTING)
    add_subdirectory(tests EXCLUDE_FROM_ALL)
    if(Python_EXECUTABLE) # tests/run names one that has nanobind and pytest
        add_subdirectory(python EXCLUDE_FROM_ALL)
    endif()
endif()
