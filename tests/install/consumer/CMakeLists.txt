cmake_minimum_required(VERSION 3.22)
project(Consumer CXX)

if(EARSHOT_GIT)
  include(FetchContent)
  FetchContent_Declare(earshot GIT_REPOSITORY ${EARSHOT_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(earshot)
else()
  find_package(earshot REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE earshot::earshot)
