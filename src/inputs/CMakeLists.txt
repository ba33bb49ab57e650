earshot_folder(
  JOB "Loads the inputs that a scene names, from disk or from memory."
  USES audiofile errors files math platform sound spatial text
  LIBRARIES fmt)
target_compile_definitions(earshot_inputs PRIVATE MYSOFA_PREFIX="${mysofa_PREFIX}")
