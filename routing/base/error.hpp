// The error for input that the user can mend.
#pragma once

#include <stdexcept>

namespace rahyab {

/// Its message names the file, the place and the mend. The program ends with status 2 on any
/// std::invalid_argument, which is how `geodata` reports bad input without knowing this type.
class InputError : public std::invalid_argument {
public:
    using std::invalid_argument::invalid_argument;
};

}  // namespace rahyab
