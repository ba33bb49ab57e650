earshot_folder(
  JOB "Loads the inputs that a scene names, from disk or from memory."
  USES audiofile errors files math platform simd sound spatial text
  LIBRARIES fmt zlib)
target_compile_definitions(earshot_inputs PRIVATE MYSOFA_PREFIX="${mysofa_PREFIX}")

include(${PROJECT_SOURCE_DIR}/tooling/kemar.cmake)
target_link_libraries(earshot_inputs PRIVATE earshot_kemar)
