earshot_folder(
  JOB "Names a take's sounds after the game's files that hold the same audio."
  USES al audiofile dsp errors files inputs math mixer platform saving scene scene/json text
  LIBRARIES fmt zlib)
