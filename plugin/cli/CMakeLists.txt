find_package(CLI11 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(rahyab ${sources})
target_link_libraries(rahyab PRIVATE rahyab_app CLI11::CLI11)
set_target_properties(rahyab PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
rahyab_optimise(rahyab 0)
rahyab_unite(rahyab .)

if(MSVC)
  target_sources(rahyab PRIVATE utf8.manifest)
elseif(WIN32)
  # MinGW takes a manifest only as a resource: number 1, of type 24.
  enable_language(RC)
  file(CONFIGURE OUTPUT utf8.rc CONTENT "1 24 \"${CMAKE_CURRENT_SOURCE_DIR}/utf8.manifest\"\n")
  target_sources(rahyab PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/utf8.rc)
endif()
