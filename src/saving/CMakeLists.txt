earshot_folder(
  JOB "Saves a running OpenAL program as a take."
  USES al audiofile errors files math platform scene scene/json spatial text
  LIBRARIES fmt)
