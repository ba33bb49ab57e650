earshot_folder(
  JOB "Finds the OpenAL settings that come closest to a curve of gain over distance."
  USES acoustics al math scene text
  LIBRARIES fmt)
