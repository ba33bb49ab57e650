earshot_folder(
  JOB "Sums up how each sound of a scene is played, and finds the usual mistakes."
  USES math mixer output player scene simd sound text
  LIBRARIES fmt)
