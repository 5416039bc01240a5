find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(driftmap ${sources})
target_link_libraries(driftmap PRIVATE driftmap_ui CLI11::CLI11)
set_target_properties(driftmap PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
    BUILD_RPATH $ORIGIN INSTALL_RPATH $ORIGIN/../lib/driftmap) # where ONNX Runtime is put
optimize(driftmap 0) # nothing here is hot, and CLI11 is slow to optimize
compile_by_folder(driftmap ${sources})

if(WIN32)
    enable_language(RC)
    set(logo ${PROJECT_SOURCE_DIR}/resources/driftmap.svg)
    add_custom_command(OUTPUT driftmap.ico
        COMMAND rsvg-convert --width 16 --output 16.png ${logo}
        COMMAND rsvg-convert --width 32 --output 32.png ${logo}
        COMMAND rsvg-convert --width 256 --output 256.png ${logo}
        COMMAND icotool --create --output driftmap.ico 16.png 32.png --raw 256.png
        DEPENDS ${logo})
    target_sources(driftmap PRIVATE windows/driftmap.rc ${CMAKE_CURRENT_BINARY_DIR}/driftmap.ico)
    set_source_files_properties(windows/driftmap.rc PROPERTIES
        INCLUDE_DIRECTORIES "${CMAKE_CURRENT_SOURCE_DIR}/windows;${CMAKE_CURRENT_BINARY_DIR}"
        OBJECT_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/windows/driftmap.manifest;${CMAKE_CURRENT_BINARY_DIR}/driftmap.ico")
    if(MINGW)
        # As much stack as on Linux, for all threads, and the guard of it that a static Qt calls.
        target_link_options(driftmap PRIVATE LINKER:--stack,8388608 -fstack-protector)
    endif()
endif()
