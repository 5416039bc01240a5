# The wings. Driftmap::engine is base and embedding: arrays in, layouts out, with no Qt and no file format.

set(other_system windows)
if(WIN32)
    set(other_system posix)
endif()

# add_wing(TARGET FOLDER...)
function(add_wing target)
    list(TRANSFORM ARGN APPEND /*.cpp OUTPUT_VARIABLE patterns)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
    list(FILTER sources EXCLUDE REGEX "/core/(team_openmp|team_pool|thread_pool)\\.cpp") # chosen below
    list(FILTER sources EXCLUDE REGEX "/platform/${other_system}/")
    if(target STREQUAL driftmap_formats)
        list(FILTER sources EXCLUDE REGEX "/formats/saved/") # a target of its own, which the Python package has too
    endif()
    add_library(${target} STATIC ${sources})
    list(FILTER sources EXCLUDE REGEX "/kernels/|/(batch_regression|eigenmap|lanczos|pca|layout|separation|spectral_direction)\\.cpp") # these include themselves, or Eigen
    compile_by_folder(${target} ${sources})
    if(DRIFTMAP_SANITIZE MATCHES "thread") # whose tests are small
        target_compile_options(${target} PRIVATE -O0)
    else()
        precompile(${target})
    endif()
endfunction()

add_wing(driftmap_engine base embedding)
optimize_folders(driftmap_engine 1 api opencl plan platform posix settings)
optimize_folders(driftmap_engine 2 live run)
add_library(Driftmap::engine ALIAS driftmap_engine)
set_target_properties(driftmap_engine PROPERTIES EXPORT_NAME engine)
target_compile_features(driftmap_engine PUBLIC cxx_std_20)
target_include_directories(driftmap_engine PUBLIC
    "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include;${PROJECT_SOURCE_DIR}>"
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(driftmap_engine
    PUBLIC Threads::Threads $<BUILD_INTERFACE:fmt::fmt>
    PRIVATE fmt::fmt hwy::hwy "$<BUILD_INTERFACE:Eigen3::Eigen;FastFloat::fast_float;nanoflann::nanoflann>")
foreach(name IN ITEMS keys sort search affinities laws epoch tree balance)
    file(READ embedding/backends/opencl/${name}.cl ${name})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS embedding/backends/opencl/${name}.cl)
endforeach()
configure_file(embedding/backends/opencl/sources.h.in generated/opencl_sources.h @ONLY)
target_include_directories(driftmap_engine PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_link_libraries(driftmap_engine PRIVATE ${CMAKE_DL_LIBS} $<BUILD_INTERFACE:OpenCL::Headers>)
# Eigen's own threads would make sums depend on their number.
target_compile_definitions(driftmap_engine PRIVATE EIGEN_DONT_PARALLELIZE)

# The threads behind parallelFor. A target that links driftmap_pool gets the pool, since the linker takes an object
# before a member of an archive.
add_library(driftmap_pool OBJECT EXCLUDE_FROM_ALL base/core/team_pool.cpp base/core/thread_pool.cpp)
target_include_directories(driftmap_pool PRIVATE ${PROJECT_SOURCE_DIR})
if(DRIFTMAP_OPENMP)
    target_sources(driftmap_engine PRIVATE base/core/team_openmp.cpp)
    set_source_files_properties(base/core/team_openmp.cpp PROPERTIES COMPILE_FLAGS "${OpenMP_CXX_FLAGS}")
    target_link_libraries(driftmap_engine INTERFACE $<LINK_ONLY:OpenMP::OpenMP_CXX>)
else()
    target_sources(driftmap_engine PRIVATE $<TARGET_OBJECTS:driftmap_pool>)
endif()

file(GLOB kernels base/kernels/*.cpp)
set_source_files_properties(${kernels} base/core/team_openmp.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON) # their flags differ
if(DRIFTMAP_SANITIZE MATCHES "fuzzer|thread") # which have nothing to find in it, and take minutes over it
    set_source_files_properties(base/kernels/any_axes.cpp base/kernels/pairs.cpp base/kernels/slices.cpp PROPERTIES COMPILE_OPTIONS "-O0;-fno-sanitize=all")
elseif(DRIFTMAP_SANITIZE) # the kernels are quick only when fully inlined
    set_source_files_properties(base/kernels/any_axes.cpp base/kernels/pairs.cpp base/kernels/slices.cpp base/kernels/dense.cpp base/kernels/bytes.cpp
        PROPERTIES COMPILE_OPTIONS "-O2;-g0;-fno-sanitize=undefined")
endif()

if(NOT DRIFTMAP_APP AND NOT SKBUILD)
    return()
endif()

find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(unicode REQUIRED IMPORTED_TARGET icu-uc)

add_wing(driftmap_map map)
file(GLOB viewer CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/viewer/*)
foreach(file IN LISTS viewer)
    cmake_path(GET file FILENAME name)
    file(READ ${file} text)
    string(APPEND viewer_files "    {\"${name}\", R\"viewer(${text})viewer\"},\n")
endforeach()
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${viewer})
configure_file(map/exports/viewer_files.h.in generated/viewer_files.h @ONLY)
target_include_directories(driftmap_map PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
optimize_folders(driftmap_map 1 exports map view)
optimize_folders(driftmap_map 2 dataset findings interpret)
target_compile_definitions(driftmap_map PUBLIC DRIFTMAP_VERSION="${PROJECT_VERSION}" PRIVATE EIGEN_DONT_PARALLELIZE)
target_link_libraries(driftmap_map
    PUBLIC driftmap_engine nlohmann_json::nlohmann_json
    PRIVATE Eigen3::Eigen FastFloat::fast_float PkgConfig::unicode)

find_package(ZLIB REQUIRED)
add_wing(driftmap_saved formats/saved)
optimize_folders(driftmap_saved 1 saved)
target_link_libraries(driftmap_saved PUBLIC driftmap_map PRIVATE ZLIB::ZLIB)

if(NOT DRIFTMAP_APP)
    return()
endif()

find_package(EXPAT REQUIRED)
find_package(HDF5 REQUIRED COMPONENTS C)
pkg_check_modules(decoders REQUIRED IMPORTED_TARGET icu-i18n icu-uc libbrotlidec liblz4 liblzf libzip libzstd)
find_package(Snappy REQUIRED)
find_package(pugixml REQUIRED)

add_wing(driftmap_media media)
optimize_folders(driftmap_media 2 media)
target_link_libraries(driftmap_media PUBLIC driftmap_map PRIVATE Qt6::Gui Qt6::Network)

add_wing(driftmap_formats formats)
optimize_folders(driftmap_formats 1 formats)
optimize_folders(driftmap_formats 2 cytometry graph single_cell stream workbook)
target_link_libraries(driftmap_formats
    PUBLIC driftmap_media driftmap_saved
    PRIVATE Eigen3::Eigen FastFloat::fast_float hdf5::hdf5 PkgConfig::decoders EXPAT::EXPAT pugixml::pugixml
        Snappy::snappy ZLIB::ZLIB)
