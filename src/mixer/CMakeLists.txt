earshot_folder(
  JOB "Mixes voices and effects into frames of output."
  USES containers dsp effects errors math platform simd sound spatial
  LIBRARIES threads)
