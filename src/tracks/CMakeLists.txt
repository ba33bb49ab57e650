earshot_folder(
  JOB "Gives values that change over time."
  USES acoustics al errors math simd text
  LIBRARIES fmt)
