earshot_folder(
  JOB "Saves a running OpenAL program as a take."
  USES al audiofile files live scene scene/read spatial text
  LIBRARIES fmt)
