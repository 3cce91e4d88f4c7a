find_package(CLI11 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(rahyab ${sources})
target_link_libraries(rahyab PRIVATE rahyab_app CLI11::CLI11)
set_target_properties(rahyab PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
rahyab_optimise(rahyab 0)
