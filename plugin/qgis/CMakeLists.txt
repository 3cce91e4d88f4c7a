file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     rahyab/*.py rahyab/*.json rahyab/*.svg rahyab/metadata.txt rahyab/LICENSE)

# This ZIP suits any computer.
set(zip ${CMAKE_CURRENT_BINARY_DIR}/rahyab-qgis.zip)
add_custom_command(
  OUTPUT ${zip}
  COMMAND ${CMAKE_COMMAND} -E tar cf ${zip} --format=zip ${files}
  DEPENDS ${files}
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  VERBATIM)

# Makes `output`, a ZIP that also holds the remaining arguments in the plugin's folder bin.
function(rahyab_plugin_zip output)
  cmake_path(GET output STEM stage)
  set(stage ${CMAKE_CURRENT_BINARY_DIR}/${stage})
  set(plain ${PROJECT_BINARY_DIR}/plugin/qgis/rahyab-qgis.zip)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -E rm -rf ${stage}
    COMMAND ${CMAKE_COMMAND} -E make_directory ${stage}/rahyab/bin
    COMMAND ${CMAKE_COMMAND} -E chdir ${stage} ${CMAKE_COMMAND} -E tar xf ${plain}
    COMMAND ${CMAKE_COMMAND} -E copy ${ARGN} ${stage}/rahyab/bin
    COMMAND ${CMAKE_COMMAND} -E chdir ${stage} ${CMAKE_COMMAND} -E tar cf ${output} --format=zip rahyab
    DEPENDS ${plain} ${ARGN}
    VERBATIM)
endfunction()

if(RAHYAB_LOADS_QGIS_LIBRARIES)
  include(${PROJECT_SOURCE_DIR}/cmake/windows/Notices.cmake)
  set(own_zip ${PROJECT_BINARY_DIR}/rahyab-qgis-windows.zip)
  rahyab_plugin_zip(${own_zip} $<TARGET_FILE:rahyab> ${notices})
else()
  # The one beside the program says where that is, so that nobody has to tell the plugin.
  set(note ${CMAKE_CURRENT_BINARY_DIR}/program.txt)
  file(CONFIGURE OUTPUT ${note} CONTENT "${PROJECT_BINARY_DIR}/rahyab${CMAKE_EXECUTABLE_SUFFIX}")
  set(own_zip ${PROJECT_BINARY_DIR}/rahyab-qgis.zip)
  rahyab_plugin_zip(${own_zip} ${note})
endif()
add_custom_target(qgis_plugin ALL DEPENDS ${own_zip})

include(GNUInstallDirs)
install(FILES ${zip} DESTINATION ${CMAKE_INSTALL_DATADIR}/rahyab)
install(DIRECTORY rahyab DESTINATION ${CMAKE_INSTALL_DATADIR}/qgis/python/plugins
        PATTERN __pycache__ EXCLUDE)
