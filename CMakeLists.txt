cmake_minimum_required(VERSION 3.25)
project(Driftmap VERSION 0.1.0 LANGUAGES C CXX)

option(DRIFTMAP_WERROR "Treat warnings as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

set(CMAKE_COMPILE_WARNING_AS_ERROR ${DRIFTMAP_WERROR})
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()



# GCC 12 sees false overlaps in std::string's operator+.
add_compile_options(-Wall -Wextra -Wshadow -fno-math-errno -fno-semantic-interposition $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)

find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets Charts Svg Test)

add_compile_options(-fPIC) # for programs too, so that they can share the libraries' precompiled headers

add_subdirectory(engine)
add_subdirectory(ui)
add_subdirectory(app)

include(CTest)
if(BUILD_TESTING)
    add_subdirectory(tests EXCLUDE_FROM_ALL)
endif()
