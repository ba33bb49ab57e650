earshot_folder(
  JOB "Turns values into text that is safe wherever it is shown."
  USES errors math platform
  LIBRARIES fmt)
