# What the cross-build adds to the targets: loading at run time, and the ZIP with the program in it.

file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/geodata/windows/*.cpp)
target_sources(rahyab_base PRIVATE ${sources})
target_link_options(rahyab_base INTERFACE LINKER:--wrap=__cxa_thread_atexit)
target_link_options(rahyab PRIVATE $<$<CONFIG:Release>:-s>)

# The licences of what is compiled into the program.
set(notices ${PROJECT_BINARY_DIR}/NOTICES.txt)
file(READ ${PROJECT_SOURCE_DIR}/LICENSE text)
set(text "rahyab.exe\n\n${text}")
foreach(name bzip2 expat fmtlib libxlsxwriter metis)
  file(READ ${RAHYAB_SOURCES}/${name}/debian/copyright licence)
  string(APPEND text "\n\n======== ${name}\n\n${licence}")
endforeach()
foreach(name fonts-noto-ui-core libcli11-dev libosmium2-dev libprotozero-dev libtomlplusplus-dev
        libz-mingw-w64-dev mingw-w64-common nlohmann-json3-dev ../common-licenses/Apache-2.0)
  set(file /usr/share/doc/${name})
  if(IS_DIRECTORY ${file})
    string(APPEND file /copyright)
  endif()
  file(READ ${file} licence)
  cmake_path(GET name FILENAME name)
  string(APPEND text "\n\n======== ${name}\n\n${licence}")
endforeach()
file(WRITE ${notices} "${text}")

set(stage ${PROJECT_BINARY_DIR}/zip)
set(zip ${PROJECT_BINARY_DIR}/rahyab-qgis-windows.zip)
add_custom_target(
  windows_plugin ALL
  COMMAND ${CMAKE_COMMAND} -E rm -rf ${stage}
  COMMAND ${CMAKE_COMMAND} -E make_directory ${stage}/rahyab/bin
  COMMAND ${CMAKE_COMMAND} -E chdir ${stage} ${CMAKE_COMMAND} -E tar xf ../rahyab-qgis.zip
  COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:rahyab> ${notices} ${stage}/rahyab/bin
  COMMAND ${CMAKE_COMMAND} -E chdir ${stage} ${CMAKE_COMMAND} -E tar cf ${zip} --format=zip rahyab
  VERBATIM)
add_dependencies(windows_plugin qgis_plugin rahyab)
