// Settings of the whole process, which the libraries leave to the program.
#pragma once

namespace rahyab::cli {

/// Call it first: it makes paths and the console UTF-8, and sends readers' warnings to the user.
void prepare_process();

}  // namespace rahyab::cli
