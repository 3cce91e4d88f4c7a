# What the cross-build adds to the targets.

file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/geodata/windows/*.cpp)
target_sources(rahyab_base PRIVATE ${sources})
foreach(function __cxa_thread_atexit _wopendir _wreaddir _wclosedir)
  target_link_options(rahyab_base INTERFACE LINKER:--wrap=${function})
endforeach()
target_link_options(rahyab PRIVATE $<$<CONFIG:Release>:-s>)
