add_library(study_families STATIC families.cpp)
target_link_libraries(study_families PUBLIC rahyab_routing)
target_link_libraries(methods_tests PRIVATE study_families)
target_link_libraries(school_tests PRIVATE study_families)

# Built only on request: cmake --build build --target reproduce_studies
add_executable(reproduce_studies EXCLUDE_FROM_ALL reproduce.cpp findings.cpp)
target_link_libraries(reproduce_studies PRIVATE study_families)
rahyab_optimise(reproduce_studies 0)
