/* The three functions of GNU libiconv, which QGIS ships and MinGW has no header for. */
#pragma once

#include <stddef.h>

typedef void* iconv_t;

extern "C" {
iconv_t iconv_open(const char* to, const char* from) __asm__("libiconv_open");
size_t iconv(iconv_t, char** from, size_t* unread, char** to, size_t* room) __asm__("libiconv");
int iconv_close(iconv_t) __asm__("libiconv_close");
}
