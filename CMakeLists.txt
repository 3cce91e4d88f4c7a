cmake_minimum_required(VERSION 3.22)
project(rahyab VERSION 0.1.0 DESCRIPTION "Fleet routing on real streets" LANGUAGES C CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(RAHYAB_TESTS "Build the tests" ON)
option(RAHYAB_QUICK_BUILD "Precompile headers and compile each folder as one file" ON)
option(RAHYAB_WERROR "Treat compiler warnings as errors" OFF)
set(RAHYAB_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined or thread")

include(cmake/Targets.cmake)

find_package(Threads REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)

add_subdirectory(geodata/base)
add_subdirectory(routing)
add_subdirectory(osm)
add_subdirectory(geodata)
add_subdirectory(plugin)
include(cmake/Package.cmake)

if(RAHYAB_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
