earshot_folder(
  JOB "Turns a direction into a signal for each output channel."
  USES containers dsp errors math platform simd sound text
  LIBRARIES fmt mysofa)
file(GLOB hrtf_sources CONFIGURE_DEPENDS hrtf/*.cpp)
target_sources(earshot_spatial PRIVATE ${hrtf_sources})
