find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(driftmap ${sources})
target_link_libraries(driftmap PRIVATE driftmap_ui CLI11::CLI11)
target_compile_definitions(driftmap PRIVATE DRIFTMAP_VERSION="${PROJECT_VERSION}")
set_target_properties(driftmap PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0) # CLI11 is slow to optimize
