earshot_folder(
  JOB "Holds a scene's JSON as it was written, before it is checked."
  USES files platform scene text
  LIBRARIES fmt json)
