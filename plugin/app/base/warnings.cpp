#include "plugin/app/base/warnings.hpp"

#include <algorithm>
#include <utility>

namespace rahyab {
namespace {

// Files are read on the main thread alone.
Warnings* innermost = nullptr;
std::vector<std::string> early_warnings;

void show_if_new(const std::string& text, std::vector<std::string>& shown) {
    if (std::ranges::find(shown, text) != shown.end()) return;
    shown.push_back(text);
    show_warning(text);
}

}  // namespace

Warnings::Warnings() : outer_(std::exchange(innermost, this)), texts_(early_warnings) {}

Warnings::~Warnings() {
    innermost = outer_;
}

void Warnings::add_of_input(std::string_view text) {
    show_if_new(std::string(text), innermost != nullptr ? innermost->texts_ : early_warnings);
}

void Warnings::add(const std::string& text) {
    show_if_new(text, texts_);
}

}  // namespace rahyab
