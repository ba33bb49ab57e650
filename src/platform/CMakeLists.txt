# Each header is one concern, and names no type of any system. Its code is in a subfolder: posix/ has
# what all POSIX systems share, linux/ and macos/ the rest for those two, and windows/ all for Windows.
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  set(systems posix linux)
elseif(APPLE)
  set(systems posix macos)
  set(replaced platform/parse_double.cpp)
elseif(MINGW)
  set(systems windows)
else()
  message(FATAL_ERROR "Earshot cannot be built for ${CMAKE_SYSTEM_NAME}: src/platform has no code for it")
endif()

earshot_folder(
  JOB "Hides the operating system from all other folders."
  LIBRARIES threads
  SUBFOLDERS ${systems}
  EXCLUDE ${replaced}
  SYSTEM_FILES "^platform/[a-z]+/")
target_link_libraries(earshot_platform PRIVATE ${CMAKE_DL_LIBS})
if(APPLE)
  find_package(Iconv REQUIRED)
  target_link_libraries(earshot_platform PRIVATE Iconv::Iconv)
endif()
if(WIN32)
  target_compile_definitions(earshot_platform PRIVATE NOMINMAX= WIN32_LEAN_AND_MEAN)
  target_link_libraries(earshot_platform PRIVATE shell32 winmm)
endif()
