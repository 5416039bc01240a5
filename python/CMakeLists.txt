# The extension module. In a wheel it brings its two shared libraries along; here it is built for the tests.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
    OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_engine STABLE_ABI NOSTRIP NB_SUPPRESS_WARNINGS
    bindings.cpp data.cpp findings.cpp frames.cpp lent_vectors.cpp live.cpp markers.cpp placing.cpp saved.cpp viewer.cpp)
set_target_properties(_engine PROPERTIES UNITY_BUILD ON)
if(TARGET nanobind-static)
    set_target_properties(nanobind-static PROPERTIES COMPILE_WARNING_AS_ERROR OFF)
endif()
target_link_libraries(_engine PRIVATE driftmap_pool driftmap_saved) # the pool survives a fork
set_target_properties(_engine PROPERTIES LIBRARY_OUTPUT_DIRECTORY driftmap)
if(APPLE)
    set_target_properties(_engine PROPERTIES INSTALL_RPATH @loader_path)
elseif(CMAKE_EXECUTABLE_FORMAT STREQUAL ELF)
    set_target_properties(_engine PROPERTIES INSTALL_RPATH $ORIGIN)
    target_link_options(_engine PRIVATE LINKER:--exclude-libs,ALL)
endif()

if(SKBUILD)
    install(TARGETS _engine DESTINATION driftmap COMPONENT python)
    foreach(library IN ITEMS fmt::fmt hwy::hwy)
        get_target_property(type ${library} TYPE)
        if(type STREQUAL SHARED_LIBRARY AND WIN32)
            install(FILES $<TARGET_FILE:${library}> DESTINATION driftmap COMPONENT python)
        elseif(type STREQUAL SHARED_LIBRARY)
            install(FILES $<TARGET_FILE:${library}> RENAME $<TARGET_SONAME_FILE_NAME:${library}>
                DESTINATION driftmap COMPONENT python)
        endif()
    endforeach()
    return()
endif()

file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} driftmap/*.py)
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/driftmap)
foreach(module IN LISTS modules)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${module} ${CMAKE_CURRENT_BINARY_DIR}/${module} SYMBOLIC)
endforeach()
add_dependencies(all_tests _engine)
add_test(NAME python COMMAND ${Python_EXECUTABLE} -B -m pytest -q -p no:cacheprovider ${PROJECT_SOURCE_DIR}/tests/python)
set_tests_properties(python PROPERTIES TIMEOUT 900
    ENVIRONMENT "PYTHONPATH=${CMAKE_CURRENT_BINARY_DIR}:${PROJECT_SOURCE_DIR}/tests/app;DRIFTMAP=${PROJECT_BINARY_DIR}/driftmap")
