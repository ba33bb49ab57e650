earshot_folder(
  JOB "Turns a scene into OpenAL calls, each at its frame."
  USES acoustics al engine inputs math mixer propagation scene sound tracks)
