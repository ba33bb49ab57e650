earshot_folder(
  JOB "Holds a scene's JSON as it was written, before it is checked."
  USES files scene text
  LIBRARIES fmt json)
