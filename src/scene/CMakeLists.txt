earshot_folder(
  JOB "Describes a scene that has been checked."
  USES acoustics al audiofile effects errors files inputs math sound spatial text tracks
  LIBRARIES fmt)
