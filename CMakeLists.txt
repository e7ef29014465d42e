# For sanitizers, clang-tidy and the core's own test program. The product is built from binding.gyp.
cmake_minimum_required(VERSION 3.15)
project(bitwalk CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(BITWALK_SANITIZE "" CACHE STRING "The value of -fsanitize, such as address,undefined or thread")

if(NOT MSVC)
  add_compile_options(-Wall -Wextra -fno-strict-aliasing)
endif()
if(BITWALK_SANITIZE)
  add_compile_options(-fsanitize=${BITWALK_SANITIZE} -fno-sanitize-recover=all -O1 -g1)
  add_link_options(-fsanitize=${BITWALK_SANITIZE})
endif()
find_package(Threads REQUIRED)

file(GLOB_RECURSE CORE_SOURCES CONFIGURE_DEPENDS native/*.cc)
list(FILTER CORE_SOURCES EXCLUDE REGEX "native/(addon|prebuilt|test)/")
add_library(core STATIC ${CORE_SOURCES})
target_link_libraries(core PUBLIC Threads::Threads)

add_executable(core_test native/test/core_test.cc)
target_link_libraries(core_test core)

# cmake-js sets this.
if(CMAKE_JS_INC)
  file(GLOB ADDON_SOURCES CONFIGURE_DEPENDS native/addon/*.cc)
  add_library(bitwalk MODULE ${ADDON_SOURCES} ${CMAKE_JS_SRC})
  set_target_properties(bitwalk PROPERTIES PREFIX "" SUFFIX ".node")
  target_include_directories(bitwalk SYSTEM PRIVATE ${CMAKE_JS_INC})
  target_compile_definitions(bitwalk PRIVATE NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)
  # A change to any source configures anew, and so changes the fingerprint.
  file(GLOB_RECURSE FINGERPRINTED CONFIGURE_DEPENDS native/*.cc native/*.h)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS binding.gyp ${FINGERPRINTED})
  execute_process(COMMAND node ${CMAKE_SOURCE_DIR}/native/fingerprint.cjs OUTPUT_VARIABLE FINGERPRINT)
  set_source_files_properties(native/addon/module.cc PROPERTIES COMPILE_DEFINITIONS BITWALK_FINGERPRINT="${FINGERPRINT}")
  target_link_libraries(bitwalk core ${CMAKE_JS_LIB})
endif()
