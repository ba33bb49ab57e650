earshot_folder(
  JOB "Compares a render with its golden files."
  USES audiofile dsp errors files inputs math output preflight scene scene/read text
  LIBRARIES fmt)
target_compile_definitions(earshot_golden PRIVATE EARSHOT_VERSION="${PROJECT_VERSION}")
