earshot_folder(
  JOB "Finds, measures and plays the impulse response from a source to the listener."
  USES al dsp effects errors math mixer player preflight propagation scene sound text tracks
  LIBRARIES fmt)
