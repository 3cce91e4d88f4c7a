// What the systems do differently with a program's text and its terminal.
#pragma once

namespace rahyab {

/// Makes paths and printed text UTF-8, and on Windows allows long paths. Call it first.
void prepare_process();

/// Whether standard error is a terminal that obeys escape codes.
bool can_rewrite_lines();

}  // namespace rahyab
