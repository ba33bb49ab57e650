earshot_folder(
  JOB "Plays a scene on another OpenAL library."
  USES acoustics al dsp errors mixer platform player scene text
  LIBRARIES fmt public_headers)
target_link_libraries(earshot_foreign PRIVATE ${CMAKE_DL_LIBS})
