earshot_folder(
  JOB "Delivers a render as files or arrays."
  USES audiofile dsp errors files foreign math mixer platform player preflight propagation response scene simd sound spatial text tracks
  LIBRARIES ebur128 fmt)
