find_package(Catch2 REQUIRED)

if(Catch2_VERSION VERSION_LESS 3)
  add_library(test_main STATIC support/catch2_main.cpp)
  target_link_libraries(test_main PUBLIC Catch2::Catch2)
  rahyab_optimise(test_main 0)
else()
  add_library(test_main INTERFACE)
  target_link_libraries(test_main INTERFACE Catch2::Catch2WithMain)
endif()

# One test program of every source file below `folder`.
function(rahyab_tests name folder library)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE ${library} test_main)
  rahyab_optimise(${name} 0)
  add_test(NAME ${name} COMMAND ${name})
endfunction()

foreach(part base network model travel packing kernel search school dispatch methods instances)
  rahyab_tests(${part}_tests routing/${part} rahyab_routing)
endforeach()
# Brute force is ten times slower without optimisation.
rahyab_optimise(search_tests 1)
rahyab_tests(osm_tests osm rahyab_osm)
rahyab_tests(geodata_tests geodata rahyab_geodata)
rahyab_tests(app_tests plugin/app rahyab_app)

add_subdirectory(bench)
add_subdirectory(fuzz)
