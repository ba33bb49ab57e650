earshot_folder(
  JOB "Sums up how each sound of a scene is played, and finds the usual mistakes."
  USES dsp math mixer output player scene sound text
  LIBRARIES fmt)
