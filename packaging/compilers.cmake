# The flags of each compiler, where the system that it compiles for takes them.
if(MSVC)
    add_compile_options(/W3 /utf-8 /bigobj /permissive-)
else()
    # GCC 12 sees false overlaps in std::string's operator+.
    add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:-Wall;-Wextra;-Wshadow;-fno-math-errno;-fopenmp-simd>"
        $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-restrict>)
    if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13) # under other names too
        add_compile_options(-Wno-array-bounds -Wno-stringop-overflow)
    endif()
endif()

# Clang 19 takes offense at a call within GCC 12's own std::stable_sort.
add_compile_options($<$<COMPILE_LANG_AND_ID:CXX,Clang>:-Wno-deprecated-declarations>)

if(CMAKE_EXECUTABLE_FORMAT STREQUAL ELF)
    # For programs too, so that they can share the libraries' precompiled headers.
    add_compile_options(-fPIC -fno-semantic-interposition)
endif()

if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # GCC does not align Windows's stack for AVX, and yet spills vectors as if it had (its bug 54412).
    add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:-Wa,-muse-unaligned-vector-move;-Wa,-mbig-obj>")
    add_compile_definitions(_FILE_OFFSET_BITS=64)
endif()

# optimize(TARGET LEVEL) overrules the build type, where that saves time to compile.
function(optimize target level)
    if(NOT MSVC)
        target_compile_options(${target} PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-O${level}>)
    endif()
endfunction()

# The libraries' headers take longer to compile than our code, so each folder of a target is compiled as one unit.
function(compile_by_folder target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    foreach(source IN LISTS ARGN)
        cmake_path(GET source PARENT_PATH folder)
        cmake_path(GET folder FILENAME group)
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endforeach()
endfunction()

# optimize_folders(TARGET LEVEL FOLDER...) is optimize() for those of a target's units in which no loop is hot.
# It is not for a target with AUTOMOC, of which CMake 3.31 would then compile only one unit.
function(optimize_folders target level)
    if(MSVC OR DRIFTMAP_SANITIZE OR NOT CMAKE_CXX_FLAGS_RELEASE MATCHES "-O3" OR NOT CMAKE_BUILD_TYPE STREQUAL Release)
        return()
    endif()
    foreach(folder IN LISTS ARGN)
        set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/Unity/unity_${folder}_cxx.cxx
            PROPERTIES COMPILE_OPTIONS -O${level} SKIP_PRECOMPILE_HEADERS ON) # GCC can crash on one of another level
    endforeach()
endfunction()

# precompile(TARGET [HEADER...]) parses the headers that nearly every unit has, and the given ones, only once.
function(precompile target)
    if(CMAKE_BUILD_TYPE STREQUAL Debug) # unoptimized, a precompiled fmt makes GCC fail on Eigen
        return()
    endif()
    set(headers <algorithm> <chrono> <cmath> <filesystem> <functional> <map> <memory> <mutex> <optional> <set> <span>
        <thread> <unordered_map> <unordered_set> <fmt/format.h> <fmt/ranges.h> ${ARGN})
    list(TRANSFORM headers REPLACE "(.*)>" "$<$<COMPILE_LANGUAGE:CXX>:\\1$<ANGLE-R>>")
    target_precompile_headers(${target} PRIVATE ${headers})
endfunction()

# Of a test program's build, GNU's own linker would take the greater part.
include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=mold has_mold)
if(has_mold AND NOT CMAKE_CROSSCOMPILING AND NOT SKBUILD)
    add_link_options(-fuse-ld=mold)
endif()
