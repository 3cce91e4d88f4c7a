# Cuts Noto Sans Arabic UI (SIL Open Font License) down to the letters of Persian and Arabic, which
# take 12 kB a weight, for the pages to carry. Sets `fonts` to the files that it makes.

find_path(RAHYAB_FONT_DIR NotoSansArabicUI-Regular.ttf
          PATHS /usr/share/fonts /usr/local/share/fonts PATH_SUFFIXES truetype/noto noto google-noto)
find_program(HB_SUBSET hb-subset)
find_program(WOFF2_COMPRESS woff2_compress)

set(fonts "")
if(NOT RAHYAB_FONT_DIR OR NOT HB_SUBSET OR NOT WOFF2_COMPRESS)
  message(WARNING "Noto Sans Arabic UI, hb-subset or woff2_compress is missing, so pages will "
                  "show Persian in the reader's own fonts. scripts/setup installs them.")
  return()
endif()

set(letters 60c,61b,61f,621-655,660-66c,670,67e,686,698,6a9,6af,6be,6c0,6cc,6d5,6f0-6f9,200c-200f)
foreach(weight Regular Bold)
  set(font ${RAHYAB_FONT_DIR}/NotoSansArabicUI-${weight}.ttf)
  add_custom_command(
    OUTPUT font-${weight}.woff2
    COMMAND ${HB_SUBSET} ${font} --unicodes=${letters} --no-hinting --name-IDs=* -o font-${weight}.ttf
    COMMAND ${WOFF2_COMPRESS} font-${weight}.ttf
    DEPENDS ${font} ${CMAKE_CURRENT_LIST_FILE}
    VERBATIM)
  list(APPEND fonts font-${weight}.woff2)
endforeach()
