earshot_folder(
  JOB "Sums up how each sound of a scene is played, and finds the usual mistakes."
  USES acoustics al engine errors math mixer output player preflight scene simd sound text
  LIBRARIES fmt)
