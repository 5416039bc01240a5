find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(driftmap ${sources})
target_link_libraries(driftmap PRIVATE driftmap_ui CLI11::CLI11)
set_target_properties(driftmap PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
optimize(driftmap 0) # nothing here is hot, and CLI11 is slow to optimize
compile_by_folder(driftmap ${sources})

if(WIN32)
    enable_language(RC)
    find_program(IMAGEMAGICK NAMES magick convert REQUIRED)
    add_custom_command(OUTPUT driftmap.ico
        COMMAND ${IMAGEMAGICK} -background none -density 600 ${PROJECT_SOURCE_DIR}/resources/driftmap.svg
            -define icon:auto-resize=256,48,32,16 driftmap.ico
        DEPENDS ${PROJECT_SOURCE_DIR}/resources/driftmap.svg)
    target_sources(driftmap PRIVATE windows/driftmap.rc ${CMAKE_CURRENT_BINARY_DIR}/driftmap.ico)
    set_source_files_properties(windows/driftmap.rc PROPERTIES
        INCLUDE_DIRECTORIES "${CMAKE_CURRENT_SOURCE_DIR}/windows;${CMAKE_CURRENT_BINARY_DIR}"
        OBJECT_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/windows/driftmap.manifest;${CMAKE_CURRENT_BINARY_DIR}/driftmap.ico")
    if(MINGW)
        target_link_options(driftmap PRIVATE LINKER:--stack,8388608) # as much as on Linux, for all threads
    endif()
endif()
