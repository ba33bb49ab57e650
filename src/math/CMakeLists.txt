earshot_folder(
  JOB "Does arithmetic that gives the same bits on every machine."
  LIBRARIES sleef)
