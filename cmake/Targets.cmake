# Compiler settings and the helpers that turn a folder into a target.

if(MSVC)
  add_compile_options(/W3 /utf-8)
  add_compile_definitions(NOMINMAX)
else()
  # Fused multiply-add would make a seeded plan differ from one processor to another.
  add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -ffp-contract=off)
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

# A static library of every source file below `folder`, linked to the remaining arguments.
function(rahyab_library name folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/*.cpp)
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name} PUBLIC ${ARGN})
endfunction()
