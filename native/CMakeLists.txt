# The development build, driven by scripts/native.js: warnings as errors, sanitizers, and the kernel
# checks and benchmarks. Users build with binding.gyp.
cmake_minimum_required(VERSION 3.15)
project(ulmus CXX)

option(ULMUS_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(ULMUS_EMULATE_AVX512 "Let SIMDe stand in for AVX-512" OFF)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -Werror -ffp-contract=off -fno-math-errno)
# Wide vectors pass only between functions that are inlined.
add_compile_options(-Wno-psabi)
include_directories(.)

if(ULMUS_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1 -fno-omit-frame-pointer")
  add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()
if(ULMUS_EMULATE_AVX512)
  add_compile_definitions(ULMUS_EMULATE_AVX512)
  # SIMDe is several times faster on this processor's own vectors.
  set_source_files_properties(kernels/simd/avx512.cpp PROPERTIES COMPILE_OPTIONS "-O2;-march=native")
endif()

# What needs neither Node nor BLAS, and so can be cross-compiled.
file(GLOB SIMD_SOURCES CONFIGURE_DEPENDS kernels/simd/*.cpp runtime/cpu.cpp)
add_library(simd OBJECT ${SIMD_SOURCES})
add_executable(kernels bench/kernels.cpp)
target_link_libraries(kernels simd)

if(CMAKE_JS_VERSION)
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(OPENBLAS REQUIRED IMPORTED_TARGET openblas)
  file(GLOB ADDON_SOURCES CONFIGURE_DEPENDS bindings/*.cpp kernels/*.cpp kernels/product/*.cpp
    linalg/*.cpp runtime/*.cpp)
  list(REMOVE_ITEM ADDON_SOURCES ${SIMD_SOURCES})
  add_library(ulmus MODULE ${ADDON_SOURCES})
  set_target_properties(ulmus PROPERTIES PREFIX "" SUFFIX ".node")
  target_include_directories(ulmus SYSTEM PRIVATE ${CMAKE_JS_INC} ../node_modules/node-addon-api)
  target_compile_definitions(ulmus PRIVATE
    NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)
  target_link_libraries(ulmus simd PkgConfig::OPENBLAS)
endif()
