earshot_folder(
  JOB "Works out what arrives at the listener, when, from where and with what gains."
  USES acoustics al containers dsp math mixer rays simd spatial)
