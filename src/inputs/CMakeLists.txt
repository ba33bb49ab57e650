earshot_folder(
  JOB "Finds and loads the files that a scene names."
  USES audiofile errors files math sound spatial text
  LIBRARIES fmt)
