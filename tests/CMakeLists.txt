# One program for each *_test.cpp. Those under engine/ link neither the window nor Qt's widgets.
set(CMAKE_AUTOMOC ON)
add_compile_options($<$<CONFIG:Release>:-Og>)
add_custom_target(all_tests)

add_library(engine_support STATIC support/fixtures.cpp)
target_link_libraries(engine_support PUBLIC driftmap_engine Qt6::Test)
target_precompile_headers(engine_support PRIVATE <QTest> <random> <span> <thread>)

add_library(window_support STATIC support/driver.cpp)
target_link_libraries(window_support PUBLIC engine_support driftmap_ui)
target_precompile_headers(window_support PRIVATE <QTest> <QtWidgets> <random> <span> <thread>)

add_executable(window_bench bench/window_bench.cpp)
target_link_libraries(window_bench PRIVATE window_support)
target_precompile_headers(window_bench REUSE_FROM window_support)

file(GLOB_RECURSE tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
foreach(source IN LISTS tests)
    cmake_path(GET source STEM name)
    set(support window_support)
    if(source MATCHES "^engine/")
        set(support engine_support)
    endif()
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE ${support})
    target_precompile_headers(${name} REUSE_FROM ${support})
    add_dependencies(all_tests ${name})
    add_test(NAME ${name} COMMAND ${name} -silent)
    set_tests_properties(${name} PROPERTIES LABELS ${support} TIMEOUT 600 ENVIRONMENT
        "QT_QPA_PLATFORM=offscreen;DRIFTMAP=$<TARGET_FILE:driftmap>;DRIFTMAP_TESTS=${CMAKE_CURRENT_SOURCE_DIR}")
endforeach()
add_dependencies(all_tests driftmap)
