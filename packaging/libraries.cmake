# Finds what Driftmap::engine needs, and names all that is missing at once.
find_package(Threads REQUIRED)
# OpenMP's threads do not survive a fork, as the wheel's must, and ThreadSanitizer cannot see their synchronization.
if(SKBUILD OR DRIFTMAP_SANITIZE MATCHES "thread")
    set(DRIFTMAP_OPENMP OFF)
else()
    set(DRIFTMAP_OPENMP ON)
    find_package(OpenMP QUIET COMPONENTS CXX)
    if(NOT OpenMP_CXX_FOUND) # GCC brings its own, and Clang does not
        string(APPEND missing " libomp-dev")
    endif()
endif()
set(packages Eigen3 FastFloat fmt hwy nanoflann OpenCLHeaders)
set(debian_names libeigen3-dev libfast-float-dev libfmt-dev libhwy-dev libnanoflann-dev opencl-c-headers)
foreach(package debian_name IN ZIP_LISTS packages debian_names)
    find_package(${package} CONFIG QUIET)
    if(NOT ${package}_FOUND)
        string(APPEND missing " ${debian_name}")
    endif()
endforeach()
if(missing)
    message(FATAL_ERROR "Some libraries are missing. On Debian or Ubuntu:\n  sudo apt-get install${missing}\n"
        "Elsewhere, build in the conda environment of packaging/environment.yml.")
endif()
