# The flags of each compiler, where the system that it compiles for takes them.
if(MSVC)
    add_compile_options(/W3 /utf-8 /bigobj /permissive-)
else()
    # GCC 12 sees false overlaps in std::string's operator+.
    add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:-Wall;-Wextra;-Wshadow;-fno-math-errno;-fopenmp-simd>"
        $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-restrict>)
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
