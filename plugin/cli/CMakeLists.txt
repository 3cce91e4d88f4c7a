file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(rahyab_cli OBJECT ${sources})
target_link_libraries(rahyab_cli PUBLIC rahyab_app CLI11::CLI11)
rahyab_optimise(rahyab_cli 0)
rahyab_unite(rahyab_cli .)

# The linker keeps the first copy of a template or an inline function, such as those of
# std::string, so the best optimised objects go first.
add_executable(rahyab $<TARGET_OBJECTS:rahyab_routing> $<TARGET_OBJECTS:rahyab_app>)
target_link_libraries(rahyab PRIVATE rahyab_cli)
set_target_properties(rahyab PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(MSVC)
  target_sources(rahyab PRIVATE utf8.manifest)
elseif(WIN32)
  # MinGW takes a manifest only as a resource: number 1, of type 24.
  enable_language(RC)
  file(CONFIGURE OUTPUT utf8.rc CONTENT "1 24 \"${CMAKE_CURRENT_SOURCE_DIR}/utf8.manifest\"\n")
  target_sources(rahyab PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/utf8.rc)
endif()
