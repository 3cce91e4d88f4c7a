// Reads a benchmark file line by line, with errors that name the line.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rahyab::instances {

class Lines {
public:
    Lines(std::string_view text, std::string name);

    /// Moves to the next line that is not blank; false at the end.
    bool next();

    /// The line's words. Colons, commas and brackets separate words as spaces do.
    const std::vector<std::string_view>& words() const { return words_; }
    bool starts_with_number() const;

    double number(std::size_t word) const;
    double amount(std::size_t word) const;  ///< A number that is not negative.
    int whole_number(std::size_t word, int least, int most) const;

    [[noreturn]] void fail(std::string_view problem) const;

private:
    std::string_view rest_;
    std::string name_;
    int line_ = 0;
    std::vector<std::string_view> words_;
};

}  // namespace rahyab::instances
