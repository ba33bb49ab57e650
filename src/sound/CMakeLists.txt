earshot_folder(
  JOB "Reads the samples of a sound in memory at any speed."
  USES containers dsp errors math platform)
