# Writes rahyab.1.gz from the program's own help, so that the two cannot differ.
#
#     cmake -DPROGRAM=build/rahyab -DVERSION=0.1.0 -P cmake/ManPage.cmake

execute_process(COMMAND ${PROGRAM} --help OUTPUT_VARIABLE overview COMMAND_ERROR_IS_FATAL ANY)
string(REGEX REPLACE ".*\n(Subcommands|SUBCOMMANDS):" "" overview "${overview}")
string(REGEX MATCHALL "\n  [a-z]+" names "${overview}")
if(NOT names)
  message(FATAL_ERROR "The help of ${PROGRAM} lists no commands")
endif()

set(COMMANDS "")
foreach(name IN LISTS names)
  string(STRIP "${name}" name)
  execute_process(COMMAND ${PROGRAM} ${name} --help OUTPUT_VARIABLE help
                  OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  string(REPLACE "${PROGRAM}" "rahyab" help "${help}")
  string(REPLACE "\\" "\\e" help "${help}")
  string(REPLACE "-" "\\-" help "${help}")
  string(REGEX REPLACE "\n([.'])" "\n\\\\&\\1" help "${help}")
  string(APPEND COMMANDS ".SS rahyab ${name}\n.nf\n${help}\n.fi\n")
endforeach()
string(STRIP "${COMMANDS}" COMMANDS)

configure_file(${CMAKE_CURRENT_LIST_DIR}/rahyab.1.in rahyab.1 @ONLY)
file(ARCHIVE_CREATE OUTPUT rahyab.1.gz PATHS rahyab.1 FORMAT raw COMPRESSION GZip)
