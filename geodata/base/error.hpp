// The errors of reading and writing users' files.
#pragma once

#include <stdexcept>
#include <string_view>

namespace rahyab {

/// Input that the user can mend. The message names the file, the place and the mend.
class DataError : public std::invalid_argument {
public:
    using std::invalid_argument::invalid_argument;
};

/// An output could not be written: a full disk, a read-only folder, a file held by another program.
class WriteError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Where a reader warns of what it had to assume, such as a code page. By default nowhere.
inline void (*warn_of_input)(std::string_view text) = [](std::string_view) {};

}  // namespace rahyab
