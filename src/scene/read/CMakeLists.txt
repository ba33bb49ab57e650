earshot_folder(
  JOB "Reads JSON into a checked scene."
  USES acoustics al dsp effects errors files inputs math platform rays scene scene/json sound spatial text tracks
  LIBRARIES fmt json)
earshot_embed(schema_base.json)
