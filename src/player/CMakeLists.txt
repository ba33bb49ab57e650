earshot_folder(
  JOB "Turns a scene into OpenAL calls, each at its frame."
  USES acoustics al engine inputs math propagation scene tracks)
