earshot_folder(
  JOB "Describes a scene that has been checked."
  USES acoustics al audiofile effects errors files inputs spatial text tracks
  LIBRARIES fmt)
