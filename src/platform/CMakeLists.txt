# Each header is one concern, and names no type of any system. Its code is in a subfolder: posix/ has
# what all POSIX systems share, linux/ the rest of what Linux needs, and windows/ all for Windows.
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  set(systems posix linux)
elseif(MINGW)
  set(systems windows)
else()
  message(FATAL_ERROR "Earshot cannot be built for ${CMAKE_SYSTEM_NAME}: src/platform has no code for it")
endif()

earshot_folder(
  JOB "Hides the operating system from all other folders."
  LIBRARIES threads
  SUBFOLDERS ${systems}
  SYSTEM_FILES "^platform/[a-z]+/")
target_link_libraries(earshot_platform PRIVATE ${CMAKE_DL_LIBS})
if(WIN32)
  target_compile_definitions(earshot_platform PRIVATE NOMINMAX= WIN32_LEAN_AND_MEAN)
  target_link_libraries(earshot_platform PRIVATE shell32 winmm)
endif()
