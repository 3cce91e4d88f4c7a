// What the systems do differently with a program's text and its terminal.
#pragma once

#include <cstdio>
#include <string_view>

namespace rahyab {

/// Makes paths and printed text UTF-8, and on Windows allows long paths. Call it first.
void prepare_process();

/// Writes UTF-8 at once. With fputs, Windows would hold back what goes into a pipe, and break the
/// letters that go to a console. Unlike fmt::print it makes no error of a closed stream.
void put_text(std::FILE* stream, std::string_view text);

/// Whether standard error is a terminal that obeys escape codes.
bool can_rewrite_lines();

}  // namespace rahyab
