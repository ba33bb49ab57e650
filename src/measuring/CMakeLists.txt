earshot_folder(
  JOB "Holds another engine's recording of a scene against the scene's gains."
  USES acoustics al audiofile dsp errors files fitting inputs math output player scene scene/json scene/read text
  LIBRARIES fmt)
