earshot_folder(
  JOB "Carries frames to and from sound devices."
  USES audiofile dsp errors math sound spatial text
  LIBRARIES fmt threads
  SYSTEM_FILES "/(alsa|jack|pulse|rtaudio)\\.cpp$")
target_link_libraries(earshot_live PRIVATE ${live_libraries})
target_compile_definitions(earshot_live PRIVATE ${live_definitions})
