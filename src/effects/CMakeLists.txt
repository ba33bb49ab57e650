earshot_folder(
  JOB "Implements the effects of EFX."
  USES containers dsp math simd sound)
