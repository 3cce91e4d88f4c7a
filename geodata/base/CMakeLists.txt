# Apart from the rest of geodata, so that routing can link it without a GIS library.
rahyab_library(rahyab_base . fmt::fmt)
target_link_libraries(rahyab_base PRIVATE ICU::uc ICU::i18n)
rahyab_optimise(rahyab_base 1)
rahyab_unite(rahyab_base .)
