# This machine, with the compiler, the standard library and the fallbacks that macOS would have.
set(CMAKE_C_COMPILER clang-19)
set(CMAKE_CXX_COMPILER clang++-19)
set(CMAKE_CXX_FLAGS_INIT "-stdlib=libc++ -DDRIFTMAP_PORTABLE")
include(${CMAKE_CURRENT_LIST_DIR}/only-own-libraries.cmake)
