// What the libFuzzer harnesses share. scripts/fuzz builds and runs them.
#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string_view>

/// Each harness defines it. Bad input may be refused, but only with the error meant for that.
void try_input(std::string_view bytes);

/// Ends the run as a finding unless the promise is kept.
inline void expect(bool is_kept, const char* promise) {
    if (is_kept) return;
    std::fprintf(stderr, "broken promise: %s\n", promise);
    std::abort();
}
