# Downloads Highway and makes the target `fetched_highway`, for a system whose own Highway is too old.
include(FetchContent)
if(POLICY CMP0135)
  cmake_policy(SET CMP0135 NEW)  # unpacked files get the time of unpacking
endif()

# Highway's own CMake files would bring its tests and its install rules, so SOURCE_SUBDIR names a folder with none.
FetchContent_Declare(highway
  URL https://github.com/google/highway/archive/refs/tags/1.0.3.tar.gz
  URL_HASH SHA256=566fc77315878473d9a6bd815f7de78c73734acdcb745c3dde8579560ac5440e
  SOURCE_SUBDIR hwy)
FetchContent_MakeAvailable(highway)

add_library(fetched_highway STATIC ${highway_SOURCE_DIR}/hwy/per_target.cc ${highway_SOURCE_DIR}/hwy/targets.cc)
target_include_directories(fetched_highway SYSTEM PUBLIC ${highway_SOURCE_DIR})
target_compile_definitions(fetched_highway PUBLIC HWY_STATIC_DEFINE)
target_compile_options(fetched_highway PRIVATE -w)
set_target_properties(fetched_highway PROPERTIES UNITY_BUILD OFF)
