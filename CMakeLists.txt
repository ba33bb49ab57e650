cmake_minimum_required(VERSION 3.22)
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  # Both take effect in project(). Apple's libc++ can write a double with std::to_chars from macOS 13.3 on.
  set(VCPKG_MANIFEST_DIR ${CMAKE_CURRENT_SOURCE_DIR}/tooling CACHE PATH "The folder of vcpkg.json")
  set(CMAKE_OSX_DEPLOYMENT_TARGET 13.3 CACHE STRING "The oldest macOS to run on")
endif()
project(Earshot VERSION 0.3.0 DESCRIPTION "A deterministic spatial audio renderer" LANGUAGES C CXX)

# The vector code needs GCC's attributes, and the same bits need the options below.
if(MSVC OR NOT CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  message(FATAL_ERROR "Earshot needs GCC or Clang, with GCC's options, and ${CMAKE_CXX_COMPILER} is neither. "
                      "On Windows, use the compilers of MinGW-w64 in place of cl or clang-cl.")
elseif(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 11)
  message(FATAL_ERROR "Earshot needs GCC 11 or later, and ${CMAKE_CXX_COMPILER_VERSION} was found")
endif()

option(EARSHOT_LIVE "Play and record" ON)
option(EARSHOT_TESTS "Build the tests" OFF)
option(EARSHOT_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# Each folder compiles as one unit, which takes a third of the time, for clang-tidy too.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

# A fused multiply-add rounds once, so it would change bits from one CPU to the next.
add_compile_options(-ffp-contract=off -fno-fast-math -fno-math-errno -fno-trapping-math)
# With link-time optimisation, which some distributions turn on, `simd::vectorized` would inline all
# that it calls in other folders too, and linking would take many minutes. Nor could it see the
# symbols that live/backends/sound_library.cpp defines in assembly code.
add_compile_options(-fno-lto)
set(CMAKE_INTERPROCEDURAL_OPTIMIZATION OFF)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wfloat-conversion
                    -Wno-missing-field-initializers $<$<BOOL:${EARSHOT_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC raises these wrongly: the first inside std::string, the second for a partly filled Series.
  add_compile_options(-Wno-restrict -Wno-maybe-uninitialized)
endif()

include(tooling/dependencies.cmake)

add_subdirectory(src)

if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(tooling/packaging packaging)
endif()

if(EARSHOT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
