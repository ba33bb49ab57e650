earshot_folder(
  JOB "Decodes and encodes sound files."
  USES dsp errors files math platform sound text
  LIBRARIES fmt mpg123 ogg sndfile)
