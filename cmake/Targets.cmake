# Compiler settings and the helpers that turn a folder into a target.

if(WIN32)
  add_compile_definitions($<$<COMPILE_LANGUAGE:CXX>:NOMINMAX=1> WIN32_LEAN_AND_MEAN=)
endif()
if(MSVC)
  add_compile_options(/W3 /utf-8 /bigobj)
else()
  # Fused multiply-add would make a seeded plan differ from one processor to another.
  add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -ffp-contract=off)
  # GCC would spend a tenth of the build on collecting its garbage.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=524288>)
  if(RAHYAB_WERROR)
    add_compile_options(-Werror)
  endif()
  if(RAHYAB_SANITIZE)
    add_compile_options(-fsanitize=${RAHYAB_SANITIZE} -fno-sanitize-recover=all -g1)
    add_link_options(-fsanitize=${RAHYAB_SANITIZE})
  endif()
endif()

# Lowers a target's optimisation where the time goes to compiling it, not to running it.
function(rahyab_optimise target level)
  if(NOT MSVC)
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O${level}>)
  endif()
endfunction()

# A static library of every source file below `folders`, linked to the remaining arguments.
function(rahyab_library name folders)
  list(TRANSFORM folders REPLACE "(.+)" "${CMAKE_CURRENT_SOURCE_DIR}/\\1/*.cpp")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folders})
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name} PUBLIC ${ARGN})
  if(RAHYAB_LOADS_QGIS_LIBRARIES)
    rahyab_load_at_run_time(${name})
  endif()
endfunction()

# Parses the headers that nearly every source file needs once for the whole target.
function(rahyab_precompile target)
  if(RAHYAB_QUICK_BUILD)
    target_precompile_headers(${target} PRIVATE
      <algorithm> <chrono> <cmath> <filesystem> <functional> <map> <memory> <numeric> <optional>
      <set> <span> <string> <unordered_map> <variant> <vector> <fmt/format.h>)
  endif()
endfunction()

# Compiles all source files in and below the remaining arguments as one, so that their headers are
# read and their templates made once. Private names must therefore differ within a namespace.
function(rahyab_unite target)
  if(NOT RAHYAB_QUICK_BUILD)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  # GCC takes an included source file for a header, and would warn of its private types.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  string(MAKE_C_IDENTIFIER ${ARGV1} group)
  foreach(folder IN LISTS ARGN)
    file(GLOB_RECURSE sources ${folder}/*.cpp)
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()
