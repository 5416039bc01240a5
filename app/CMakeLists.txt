find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(driftmap ${sources})
target_link_libraries(driftmap PRIVATE driftmap_ui CLI11::CLI11)
set_target_properties(driftmap PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_options(driftmap PRIVATE -O0) # nothing here is hot, and CLI11 is slow to optimize
compile_by_folder(driftmap ${sources})
