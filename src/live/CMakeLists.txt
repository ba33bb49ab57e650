earshot_folder(
  JOB "Carries frames to and from sound devices."
  USES audiofile dsp errors math platform sound spatial text
  LIBRARIES fmt threads
  SYSTEM_FILES "^live/backends/")

# tooling/dependencies.cmake lists the back ends that are wanted, and has found the library of each.
target_sources(earshot_live PRIVATE backends/built_in.cpp backends/pump.cpp)
foreach(backend ${live_backends})
  string(TOUPPER EARSHOT_BACKEND_${backend} macro)
  target_sources(earshot_live PRIVATE backends/${backend}.cpp)
  target_compile_definitions(earshot_live PRIVATE ${macro})
  target_link_libraries(earshot_live PRIVATE PkgConfig::${backend})
endforeach()
