earshot_folder(
  JOB "Saves a running OpenAL program as a take."
  USES al audiofile errors files platform scene scene/read spatial text
  LIBRARIES fmt)
