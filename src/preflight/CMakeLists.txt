earshot_folder(
  JOB "Plays a scene silently to learn what reading it cannot tell."
  USES acoustics al errors math mixer player propagation scene scene/read sound text tracks
  LIBRARIES fmt)
