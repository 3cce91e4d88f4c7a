# Run as a script: adds to ARCHIVE a stub for each function that it calls in a library of QGIS. The
# first call asks geodata/windows/imports.cpp for the address, and later ones jump straight there.
#
# An import library would fix the file's name, which carries a version. Delay-loading could change
# it, but the stubs of binutils 2.40 lose floating-point arguments.

set(gdal "GDAL|OGR|OSR|OCT|CPL|CSL|VSI")
set(geos_c "GEOS")
set(proj "proj_")
set(curl "curl_")
set(iconv "libiconv")
set(icuuc "u_|uloc_|unorm2_")
set(icuin "ucal_|udat_|unum_")

execute_process(COMMAND ${NM} --undefined-only ${ARCHIVE} OUTPUT_VARIABLE undefined
                COMMAND_ERROR_IS_FATAL ANY)
set(stubs "")
foreach(library gdal geos_c proj curl iconv icuuc icuin)
  string(REGEX MATCHALL " U (${${library}})[A-Za-z0-9_]*" names "${undefined}")
  list(TRANSFORM names REPLACE " U " "")
  list(REMOVE_DUPLICATES names)
  foreach(name IN LISTS names)
    string(APPEND stubs "
    .data
    .balign 8
.L${name}: .quad 0, 1f, 2f
1:  .asciz \"${library}\"
2:  .asciz \"${name}\"
    .section .text$${name}, \"xr\"
    .linkonce discard
    .globl ${name}
${name}:
    leaq .L${name}(%rip), %rax
    cmpq $0, (%rax)
    je rahyab_first_call
    jmp *(%rax)
")
  endforeach()
endforeach()

file(WRITE ${ARCHIVE}.s "${stubs}")
execute_process(COMMAND ${COMPILER} -c ${ARCHIVE}.s -o ${ARCHIVE}.obj COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND ${AR} rs ${ARCHIVE} ${ARCHIVE}.obj COMMAND_ERROR_IS_FATAL ANY)
