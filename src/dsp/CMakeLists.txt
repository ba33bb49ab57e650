earshot_folder(
  JOB "Provides the building blocks of signal processing."
  USES containers math simd
  LIBRARIES highway)
set_source_files_properties(kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)  # it includes itself
