# Driftmap::engine: arrays in, layouts out. It needs no Qt and knows no file format.

set(other_system windows)
if(WIN32)
    set(other_system posix)
endif()

# add_layer(TARGET FOLDER...)
function(add_layer target)
    list(TRANSFORM ARGN APPEND /*.cpp OUTPUT_VARIABLE patterns)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
    list(FILTER sources EXCLUDE REGEX "/core/(team_openmp|team_pool|thread_pool)\\.cpp") # chosen below
    list(FILTER sources EXCLUDE REGEX "/platform/${other_system}/")
    add_library(${target} STATIC ${sources})
    list(FILTER sources EXCLUDE REGEX "/kernels/|/(batch_regression|eigenmap|lanczos|pca|layout|separation|spectral_direction)\\.cpp") # these include themselves, or Eigen
    compile_by_folder(${target} ${sources})
    if(DRIFTMAP_SANITIZE MATCHES "thread") # whose tests are small
        target_compile_options(${target} PRIVATE -O0)
    endif()
endfunction()

add_layer(driftmap_engine
    affinity api backends core forces groups init kernels live neighbors optimize place plan platform prepare quality run settings table)
add_library(Driftmap::engine ALIAS driftmap_engine)
set_target_properties(driftmap_engine PROPERTIES EXPORT_NAME engine)
target_compile_features(driftmap_engine PUBLIC cxx_std_20)
target_include_directories(driftmap_engine PUBLIC
    "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include;${PROJECT_SOURCE_DIR}>"
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(driftmap_engine
    PUBLIC Threads::Threads $<BUILD_INTERFACE:fmt::fmt>
    PRIVATE fmt::fmt hwy::hwy "$<BUILD_INTERFACE:Eigen3::Eigen;FastFloat::fast_float;nanoflann::nanoflann>")
foreach(name IN ITEMS laws epoch search)
    file(READ backends/opencl/${name}.cl ${name})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS backends/opencl/${name}.cl)
endforeach()
configure_file(backends/opencl/sources.h.in generated/opencl_sources.h @ONLY)
target_include_directories(driftmap_engine PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_link_libraries(driftmap_engine PRIVATE ${CMAKE_DL_LIBS} $<BUILD_INTERFACE:OpenCL::Headers>)
# Eigen's own threads would make sums depend on their number.
target_compile_definitions(driftmap_engine PRIVATE EIGEN_DONT_PARALLELIZE)

# The threads behind parallelFor. A target that links driftmap_pool gets the pool, since the linker takes an object
# before a member of an archive.
add_library(driftmap_pool OBJECT EXCLUDE_FROM_ALL core/team_pool.cpp core/thread_pool.cpp)
target_include_directories(driftmap_pool PRIVATE ${PROJECT_SOURCE_DIR})
if(DRIFTMAP_OPENMP)
    target_sources(driftmap_engine PRIVATE core/team_openmp.cpp)
    set_source_files_properties(core/team_openmp.cpp PROPERTIES COMPILE_FLAGS "${OpenMP_CXX_FLAGS}")
    target_link_libraries(driftmap_engine INTERFACE $<LINK_ONLY:OpenMP::OpenMP_CXX>)
else()
    target_sources(driftmap_engine PRIVATE $<TARGET_OBJECTS:driftmap_pool>)
endif()

if(DRIFTMAP_SANITIZE MATCHES "fuzzer|thread") # which have nothing to find in it, and take minutes over it
    set_source_files_properties(kernels/any_axes.cpp kernels/pairs.cpp kernels/slices.cpp PROPERTIES COMPILE_OPTIONS "-O0;-fno-sanitize=all")
elseif(DRIFTMAP_SANITIZE) # the kernels are quick only when fully inlined
    set_source_files_properties(kernels/any_axes.cpp kernels/pairs.cpp kernels/slices.cpp kernels/dense.cpp kernels/bytes.cpp
        PROPERTIES COMPILE_OPTIONS "-O2;-g0;-fno-sanitize=undefined")
endif()

if(NOT DRIFTMAP_APP)
    return()
endif()

find_package(EXPAT REQUIRED)
find_package(HDF5 REQUIRED COMPONENTS C)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(decoders REQUIRED IMPORTED_TARGET icu-uc libbrotlidec liblz4 liblzf libzip libzstd uchardet)
find_package(Snappy REQUIRED)
find_package(pugixml REQUIRED)
find_package(ZLIB REQUIRED)

add_layer(driftmap_io io dataset)
target_link_libraries(driftmap_io
    PUBLIC driftmap_engine
    PRIVATE Eigen3::Eigen FastFloat::fast_float hdf5::hdf5 nlohmann_json::nlohmann_json PkgConfig::decoders
        EXPAT::EXPAT pugixml::pugixml Snappy::snappy ZLIB::ZLIB)
if(NOT WIN32) # where ICU stands in for it
    find_package(Iconv REQUIRED)
    target_link_libraries(driftmap_io PRIVATE Iconv::Iconv)
endif()

add_layer(driftmap_document findings document)
target_compile_definitions(driftmap_document PUBLIC DRIFTMAP_VERSION="${PROJECT_VERSION}")
target_link_libraries(driftmap_document PUBLIC driftmap_io PRIVATE nlohmann_json::nlohmann_json ZLIB::ZLIB)
