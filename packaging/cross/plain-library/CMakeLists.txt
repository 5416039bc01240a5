# Builds a library whose own build cannot cross-compile, from globs of its SOURCES and HEADERS.
cmake_minimum_required(VERSION 3.25)
project(${NAME} C CXX ASM)
set(CMAKE_CXX_STANDARD 17)

file(GLOB sources ${SOURCES})
file(GLOB headers ${HEADERS})
add_library(${NAME} STATIC ${sources})
target_include_directories(${NAME} PRIVATE ${INCLUDES})
target_compile_definitions(${NAME} PRIVATE ${DEFINITIONS})
install(TARGETS ${NAME})
install(FILES ${headers} DESTINATION include/${HEADER_FOLDER})

file(WRITE ${PROJECT_BINARY_DIR}/${PKG_CONFIG_NAME}.pc "Name: ${NAME}\nDescription: ${NAME}\nVersion: 0\n"
    "Cflags: -I${CMAKE_INSTALL_PREFIX}/include ${USER_FLAGS}\nLibs: -L${CMAKE_INSTALL_PREFIX}/lib -l${NAME}\n")
install(FILES ${PROJECT_BINARY_DIR}/${PKG_CONFIG_NAME}.pc DESTINATION lib/pkgconfig)
