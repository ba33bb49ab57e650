earshot_folder(
  JOB "Turns a scene into OpenAL calls, each at its frame."
  USES acoustics al engine errors inputs math mixer propagation scene sound tracks)
