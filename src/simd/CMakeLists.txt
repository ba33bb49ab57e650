earshot_folder(
  JOB "Chooses the instruction set that vector code runs on."
  LIBRARIES highway)
# Highway builds every instruction set that the compiler can, but for those whose vectors have no
# fixed size and so cannot be kept in arrays. CPUs with those use NEON or the scalar code.
target_compile_definitions(earshot_simd PUBLIC HWY_COMPILE_ALL_ATTAINABLE
  "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  # On Windows, GCC spills AVX registers with aligned moves to a stack that it has not aligned for them.
  target_compile_options(earshot_simd PUBLIC -Wa,-muse-unaligned-vector-move)
endif()
