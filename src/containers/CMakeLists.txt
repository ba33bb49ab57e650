earshot_folder(
  JOB "Holds data in ways that the standard library lacks."
  USES platform)
