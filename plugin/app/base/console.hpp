// What a running job tells its user on standard error, and how the user stops it.
#pragma once

#include <atomic>
#include <stdexcept>
#include <string_view>

#include "geodata/base/language.hpp"

namespace rahyab {

enum class ProgressStyle {
    automatic,  ///< One line that rewrites itself on a terminal; a line every few seconds
                ///< elsewhere.
    lines,      ///< "progress: PERCENT TEXT", for programs such as the QGIS plugin.
    none,
};

/// Thrown by a job that was asked to stop and has no result to offer.
class Stopped : public std::runtime_error {
public:
    Stopped() : std::runtime_error(tr("stopped on request; nothing was written")) {}
};

void set_progress_style(ProgressStyle style);

/// Shows that `share` (0 to 1) of the present step is done. Cheap to call often, from any thread.
void show_progress(double share, std::string_view text);
void show_note(std::string_view text);
void show_warning(std::string_view text);
void show_error(std::string_view text);

/// Ends an unfinished progress line, so that results start on a clean one.
void end_progress();

/// From now on the first Ctrl-C (or SIGTERM) only raises the returned flag; a second one kills.
const std::atomic<bool>& catch_interrupts();

}  // namespace rahyab
