earshot_folder(
  JOB "Reads JSON into a checked scene."
  USES acoustics al containers dsp effects errors files inputs math platform rays scene scene/json sound spatial text tracks
  LIBRARIES fmt json public_headers)
earshot_embed(schema_base.json)

# The rows of the table in reverb_presets.cpp, from the public header.
set(header ${PROJECT_SOURCE_DIR}/include/AL/efx-presets.h)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
file(READ ${header} text)
string(REGEX MATCHALL "define EFX_REVERB_PRESET_[A-Z_]+" presets "${text}")
list(TRANSFORM presets REPLACE "define EFX_REVERB_PRESET_" "")
set(rows "")
foreach(preset ${presets})
  string(TOLOWER ${preset} name)
  string(APPEND rows "{\"${name}\", EFX_REVERB_PRESET_${preset}},\n")
endforeach()
file(CONFIGURE OUTPUT reverb_presets.inc CONTENT "${rows}")
