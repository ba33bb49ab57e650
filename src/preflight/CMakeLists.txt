earshot_folder(
  JOB "Plays a scene silently to learn what reading it cannot tell."
  USES acoustics al errors mixer player scene scene/read text
  LIBRARIES fmt)
