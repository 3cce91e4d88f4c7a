#include "plugin/app/base/console.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <mutex>

#include "geodata/base/language.hpp"
#include "plugin/app/base/terminal.hpp"

namespace rahyab {
namespace {

using Clock = std::chrono::steady_clock;
using std::chrono::milliseconds;

std::mutex console_mutex;
ProgressStyle progress_style = ProgressStyle::automatic;
Clock::time_point last_progress;
bool line_is_open = false;
std::atomic<bool> interrupted{false};

bool on_terminal() {
    static const bool answer = can_rewrite_lines();
    return answer;
}

void clear_open_line() {
    if (line_is_open) put_text(stderr, "\r\033[K");
    line_is_open = false;
}

void show_line(std::string_view prefix, std::string_view text) {
    const std::scoped_lock lock(console_mutex);
    clear_open_line();
    put_text(stderr, fmt::format("{}{}\n", prefix, text));
}

/// A program that reads the lines knows them by their English prefix.
std::string prefix_for(std::string_view english) {
    return progress_style == ProgressStyle::lines ? std::string(english) : tr(english);
}

void on_interrupt(int signal_number) {
    interrupted = true;
    std::signal(signal_number, SIG_DFL);
}

}  // namespace

void set_progress_style(ProgressStyle style) {
    progress_style = style;
}

void show_progress(double share, std::string_view text) {
    if (progress_style == ProgressStyle::none) return;
    const std::scoped_lock lock(console_mutex);
    const bool for_program = progress_style == ProgressStyle::lines;
    const milliseconds pause{for_program || on_terminal() ? 150 : 2500};
    if (Clock::now() - last_progress < pause) return;
    last_progress = Clock::now();

    const int percent = static_cast<int>(100 * std::clamp(share, 0.0, 1.0));
    clear_open_line();
    line_is_open = !for_program && on_terminal();
    const std::string line = for_program
                                 ? fmt::format("progress: {} {}", percent, text)
                                 : local_digits(fmt::format("{:3}% ", percent)) + std::string(text);
    put_text(stderr, line_is_open ? line : line + '\n');
}

void show_note(std::string_view text) {
    show_line("", text);
}

void show_warning(std::string_view text) {
    show_line(prefix_for(for_tr("warning: ")), text);
}

void show_error(std::string_view text) {
    show_line(prefix_for(for_tr("error: ")), text);
}

void end_progress() {
    const std::scoped_lock lock(console_mutex);
    clear_open_line();
}

const std::atomic<bool>& catch_interrupts() {
    std::signal(SIGINT, on_interrupt);
    std::signal(SIGTERM, on_interrupt);
#ifdef SIGBREAK
    std::signal(SIGBREAK, on_interrupt);  // Ctrl-Break, on Windows.
#endif
    return interrupted;
}

}  // namespace rahyab
