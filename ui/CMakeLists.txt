find_package(GIF REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
add_library(driftmap_ui STATIC ${sources})
set_target_properties(driftmap_ui PROPERTIES AUTOMOC ON)
target_link_libraries(driftmap_ui PUBLIC driftmap_engine Qt6::Widgets PRIVATE Qt6::Charts Qt6::Svg GIF::GIF)
target_compile_options(driftmap_ui PRIVATE $<$<CONFIG:Release>:$<IF:$<BOOL:${DRIFTMAP_SANITIZE}>,-O0,-O2>>)
compile_by_folder(driftmap_ui ${sources})

file(GLOB bundled CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/datasets/* ${PROJECT_SOURCE_DIR}/resources/*.svg)
list(FILTER bundled EXCLUDE REGEX "\\.(md|py)$")
qt_add_resources(driftmap_ui bundled PREFIX / BASE ${PROJECT_SOURCE_DIR} FILES ${bundled})
