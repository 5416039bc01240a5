find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(FastFloat REQUIRED)
find_package(fmt REQUIRED)
find_package(HDF5 REQUIRED COMPONENTS C)
find_package(hwy REQUIRED)
find_package(nanoflann REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenMP REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(uchardet REQUIRED IMPORTED_TARGET uchardet)
find_package(pugixml REQUIRED)
find_package(spectra REQUIRED)
find_package(ZLIB REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(driftmap_engine STATIC ${sources})
list(FILTER sources EXCLUDE REGEX "/kernels/|/(eigenmap|pca|layout)\\.cpp") # these include themselves, or Eigen
compile_by_folder(driftmap_engine ${sources})
target_include_directories(driftmap_engine PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(driftmap_engine
    PUBLIC fmt::fmt
    PRIVATE Eigen3::Eigen FastFloat::fast_float hwy::hwy nanoflann::nanoflann nlohmann_json::nlohmann_json
            OpenMP::OpenMP_CXX Spectra::Spectra ZLIB::ZLIB
            hdf5::hdf5 PkgConfig::uchardet pugixml::pugixml)
target_compile_definitions(driftmap_engine PRIVATE
    # Eigen's own threads would make sums depend on their number.
    EIGEN_DONT_PARALLELIZE
    # The kernels keep vectors in arrays, which SVE's sizeless ones cannot be; the other two would add nothing.
    "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_AVX3_DL|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")
if(DRIFTMAP_SANITIZE MATCHES "thread") # whose tests are small
    target_compile_options(driftmap_engine PRIVATE -O0)
endif()
if(DRIFTMAP_SANITIZE MATCHES "fuzzer|thread") # which have nothing to find in it, and take minutes over it
    set_source_files_properties(kernels/pairs.cpp PROPERTIES COMPILE_OPTIONS "-O0;-fno-sanitize=all")
elseif(DRIFTMAP_SANITIZE) # the kernels are quick only when fully inlined
    set_source_files_properties(kernels/pairs.cpp kernels/dense.cpp PROPERTIES COMPILE_OPTIONS "-O2;-g0;-fno-sanitize=undefined")
endif()
