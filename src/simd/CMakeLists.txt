earshot_folder(
  JOB "Chooses the instruction set that vector code runs on."
  LIBRARIES highway
  EXCLUDE /old_highway.cpp)
if(highway_VERSION VERSION_EQUAL 1.0.3 AND highway_LINK_LIBRARIES MATCHES "\\.so$" AND CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  target_sources(earshot_simd PRIVATE old_highway.cpp)
  target_link_options(earshot_simd INTERFACE -Wl,--as-needed)
endif()
# Highway builds every instruction set that the compiler can, but for those whose vectors have no
# fixed size and so cannot be kept in arrays. CPUs with those use NEON or the scalar code.
target_compile_definitions(earshot_simd PUBLIC HWY_COMPILE_ALL_ATTAINABLE
  "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  # On Windows, GCC spills AVX registers with aligned moves to a stack that it has not aligned for them.
  target_compile_options(earshot_simd PUBLIC -Wa,-muse-unaligned-vector-move)
endif()
