# Each header is one concern, and names no type of any system. Its code is in a subfolder: posix/ has
# what all POSIX systems share, and linux/ the rest of what Linux needs.
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  set(systems posix linux)
else()
  message(FATAL_ERROR "Earshot cannot be built for ${CMAKE_SYSTEM_NAME}: src/platform has no code for it")
endif()

earshot_folder(
  JOB "Hides the operating system from all other folders."
  LIBRARIES threads
  SUBFOLDERS ${systems}
  SYSTEM_FILES "^platform/[a-z]+/")
target_link_libraries(earshot_platform PRIVATE ${CMAKE_DL_LIBS})
