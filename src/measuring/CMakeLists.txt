earshot_folder(
  JOB "Compares another engine's recording of a scene with the scene's gains."
  USES acoustics al audiofile dsp errors files fitting inputs math output player scene scene/json scene/read text
  LIBRARIES fmt)
