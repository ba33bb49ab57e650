earshot_folder(
  JOB "Plays a scene silently to learn what reading it cannot tell."
  USES acoustics al mixer player scene scene/read text
  LIBRARIES fmt)
