earshot_folder(
  JOB "Compares a render with its golden files, and goldens with earlier ones."
  USES acoustics al audiofile dsp errors files foreign inputs math output platform player preflight scene scene/read text
  LIBRARIES fmt)
target_compile_definitions(earshot_golden PRIVATE EARSHOT_VERSION="${PROJECT_VERSION}")
