# Finds what Driftmap::engine needs, and names all that is missing at once.
find_package(Threads REQUIRED)
set(packages Eigen3 fmt hwy nanoflann OpenCLHeaders)
set(debian_names libeigen3-dev libfmt-dev libhwy-dev libnanoflann-dev opencl-c-headers)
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
