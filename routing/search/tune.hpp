// TEMPORARY
#pragma once
#include <cstdlib>
inline double tune_value(const char* name, double fallback) {
    const char* text = std::getenv(name);
    return text != nullptr ? std::atof(text) : fallback;
}
#define TUNE(name, fallback)                                     \
    ([] {                                                        \
        static const double value = tune_value(#name, fallback); \
        return value;                                            \
    }())
