# One program for each *_test.cpp. Those under engine/ link neither the window nor Qt's widgets.
add_compile_options($<IF:$<CXX_COMPILER_ID:MSVC>,/Od,-O0>) # their time goes into the code under test
include_directories(${CMAKE_CURRENT_BINARY_DIR})
add_custom_target(engine_tests)
add_custom_target(window_tests)
add_custom_target(all_tests)
add_dependencies(all_tests engine_tests window_tests driftmap)

add_library(engine_support STATIC support/fixtures.cpp)
target_link_libraries(engine_support PUBLIC driftmap_formats Qt6::Test)
target_precompile_headers(engine_support PRIVATE <QTest> <random> <span> <thread>)
find_package(HDF5 REQUIRED COMPONENTS C)
find_package(ZLIB REQUIRED)
target_link_libraries(engine_support PUBLIC hdf5::hdf5 ZLIB::ZLIB) # to write files for the readers

add_library(window_support STATIC support/driver.cpp)
target_link_libraries(window_support PUBLIC engine_support driftmap_ui)
target_precompile_headers(window_support PRIVATE <QTest> <QtWidgets> <random> <span> <thread>)

add_executable(kernels_bench bench/kernels_bench.cpp)
target_link_libraries(kernels_bench PRIVATE engine_support)
optimize(kernels_bench 2)
add_executable(neighbors_bench bench/neighbors_bench.cpp)
target_link_libraries(neighbors_bench PRIVATE engine_support)
add_executable(window_bench bench/window_bench.cpp)
target_link_libraries(window_bench PRIVATE window_support)
target_precompile_headers(window_bench REUSE_FROM window_support)

file(GLOB_RECURSE tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
foreach(source IN LISTS tests)
    cmake_path(GET source STEM name)
    set(kind window)
    if(source MATCHES "^engine/")
        set(kind engine)
    endif()
    qt_generate_moc(${source} ${name}.moc) # AUTOMOC would run the compiler twice more for each program
    add_executable(${name} ${source} ${CMAKE_CURRENT_BINARY_DIR}/${name}.moc)
    target_link_libraries(${name} PRIVATE ${kind}_support)
    target_precompile_headers(${name} REUSE_FROM ${kind}_support)
    if(name STREQUAL opencl_test)
        add_dependencies(all_tests ${name})
    else()
        add_dependencies(${kind}_tests ${name})
    endif()
    add_test(NAME ${name} COMMAND ${name} -silent)
    set_tests_properties(${name} PROPERTIES LABELS ${kind} TIMEOUT 900 ENVIRONMENT
        "QT_QPA_PLATFORM=offscreen;QTEST_DISABLE_STACK_DUMP=1;QTEST_FUNCTION_TIMEOUT=300000;DRIFTMAP=${PROJECT_BINARY_DIR}/driftmap;DRIFTMAP_TESTS=${CMAKE_CURRENT_SOURCE_DIR}")
endforeach()
# The same tests of parallel loops, on the pool that the Python module has in place of OpenMP.
add_executable(pool_parallel_test engine/base/parallel_test.cpp)
target_link_libraries(pool_parallel_test PRIVATE driftmap_pool engine_support)
target_compile_definitions(pool_parallel_test PRIVATE DRIFTMAP_POOL)
add_dependencies(pool_parallel_test parallel_test) # for its moc file
add_dependencies(engine_tests pool_parallel_test)
if(DRIFTMAP_OPENMP) # else parallel_test is on the pool itself
    add_test(NAME pool_parallel_test COMMAND pool_parallel_test -silent)
    set_tests_properties(pool_parallel_test PROPERTIES LABELS engine TIMEOUT 900)
endif()
add_test(NAME installed_library COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/library/build-example ${PROJECT_BINARY_DIR})
set_tests_properties(installed_library PROPERTIES ENVIRONMENT CXX=${CMAKE_CXX_COMPILER}) # each has its own OpenMP
if(Python_EXECUTABLE)
    add_test(NAME browser_and_terminal COMMAND ${Python_EXECUTABLE} -B -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/app)
    set_tests_properties(browser_and_terminal PROPERTIES TIMEOUT 600 ENVIRONMENT DRIFTMAP=${PROJECT_BINARY_DIR}/driftmap)
endif()
target_link_libraries(opencl_test PRIVATE OpenCL::Headers)
target_link_libraries(start_test PRIVATE Eigen3::Eigen)
target_link_libraries(limits_test PRIVATE zip)
target_link_libraries(workbook_test PRIVATE zip)
set_property(TEST opencl_test PROPERTY LABELS device) # PoCL's compiler does not bear the sanitizers
set_property(TEST storm_test APPEND PROPERTY LABELS storm)

if(DRIFTMAP_SANITIZE MATCHES "fuzzer")
    add_executable(readers_fuzz fuzz/readers_fuzz.cpp)
    target_link_libraries(readers_fuzz PRIVATE driftmap_formats zip ZLIB::ZLIB -fsanitize=fuzzer)
endif()
