earshot_folder(
  JOB "Does arithmetic that gives the same bits on every machine."
  USES platform
  LIBRARIES sleef)
