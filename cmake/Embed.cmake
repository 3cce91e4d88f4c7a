# Run as a script: writes OUTPUT, a C++ file that defines embedded_file() for FILES, which are
# paths below ROOT or the working folder, joined by '|'. Bytes go in as arrays, since MSVC limits a
# string's length.

string(REPLACE "|" ";" files "${FILES}")
set(arrays "")
set(lookups "")
set(paths "")
foreach(file IN LISTS files)
  string(MAKE_C_IDENTIFIER ${file} name)
  if(EXISTS ${ROOT}/${file})
    file(READ ${ROOT}/${file} bytes HEX)
  else()
    file(READ ${file} bytes HEX)
  endif()
  string(REGEX REPLACE "(................................)" "\\1\n" bytes "${bytes}")
  string(REGEX REPLACE "([0-9a-f][0-9a-f])" "'\\\\x\\1'," bytes "${bytes}")
  string(APPEND arrays "static const char ${name}[] = {\n${bytes}};\n")
  string(APPEND lookups "    if (path == \"${file}\") return {${name}, sizeof ${name}};\n")
  string(APPEND paths "\"${file}\", ")
endforeach()

file(WRITE ${OUTPUT} "#include \"plugin/app/base/embedded.hpp\"
#include <stdexcept>
#include <string>
${arrays}
std::string_view rahyab::embedded_file(std::string_view path) {
${lookups}    throw std::out_of_range(\"the program holds no file \" + std::string(path));
}

std::vector<std::string_view> rahyab::embedded_paths() {
    return {${paths}};
}
")
