earshot_folder(
  JOB "Follows the command log and runs the render."
  USES acoustics al containers dsp errors math mixer propagation simd sound spatial)
