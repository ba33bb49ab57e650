earshot_folder(
  JOB "States the formulas of how sound travels."
  USES math simd)
